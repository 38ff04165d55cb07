#include "Files/Preset/LenientJson.h"

#include "Dsp/Error.h"
#include "Files/Limits.h"
#include "Files/Text.h"

#include <nlohmann/json.hpp>

#include <algorithm>

namespace tailfit
{
namespace
{
using Parsed = nlohmann::json;

/** Turns comments and trailing commas into spaces, so that lines and columns stay as they were. */
void blankCommentsAndTrailingCommas(std::string& text)
{
    const auto endOf = [&](std::string_view closer, size_t from)
    { return std::min(text.find(closer, from), text.size() - closer.size()) + closer.size(); };

    auto openComma = std::string::npos;
    for (size_t at = 0; at < text.size(); ++at)
    {
        const auto letter = text[at];
        if (letter == '/' && (text[at + 1] == '/' || text[at + 1] == '*'))
        {
            for (const auto end = endOf(text[at + 1] == '/' ? "\n" : "*/", at + 2); at < end; ++at)
                text[at] = text[at] == '\n' ? '\n' : ' ';
            --at;
        }
        else if (static_cast<unsigned char>(letter) > ' ')
        {
            if ((letter == '}' || letter == ']') && openComma != std::string::npos)
                text[openComma] = ' ';
            openComma = letter == ',' ? at : std::string::npos;
            if (letter == '"')
                for (++at; at < text.size() && text[at] != '"'; ++at)
                    at += text[at] == '\\' ? 1 : 0;
        }
    }
}

/** Builds a document, and throws at the first syntax error or exceeded limit. */
class JsonBuilder final : public Parsed::json_sax_t
{
public:
    JsonBuilder(std::string_view documentText, Parsed& document)
        : text(documentText), root(document)
    {
    }

    bool null() override { return add(nullptr); }
    bool boolean(bool value) override { return add(value); }
    bool number_integer(number_integer_t value) override { return add(value); }
    bool number_unsigned(number_unsigned_t value) override { return add(value); }
    bool number_float(number_float_t value, const string_t&) override { return add(value); }
    bool string(string_t& value) override { return add(value); }
    bool binary(binary_t&) override { return add(nullptr); }
    bool start_object(size_t) override { return enter(Parsed::object()); }
    bool start_array(size_t) override { return enter(Parsed::array()); }
    bool end_object() override { return leave(); }
    bool end_array() override { return leave(); }

    bool key(string_t& name) override
    {
        auto& level = levels.back();
        level.key = name;
        if (level.container->contains(name))
            throw Error(presentPath() + " is given twice");
        return true;
    }

    bool parse_error(size_t position, const std::string&, const Parsed::exception& error) override
    {
        const auto before = text.substr(0, std::max<size_t>(position, 1) - 1);
        const auto place = "line " +
                           std::to_string(std::count(before.begin(), before.end(), '\n') + 1) +
                           ", column " + std::to_string(before.size() - before.rfind('\n'));
        const auto path = presentPath();
        const auto says = [&](std::string_view words)
        { return std::string_view(error.what()).find(words) != std::string_view::npos; };

        if (says("number overflow"))
            throw Error(path + " is too large a number (" + place + ")");
        if (says("ill-formed UTF-8"))
            throw Error(path + " is in an unknown encoding (" + place + "): save it as UTF-8");
        if (position > text.size())
            throw Error("the JSON is cut short" + (path.empty() ? "" : " in " + path));
        throw Error("not valid JSON at " + place + (path.empty() ? "" : ", near " + path));
    }

private:
    struct Level
    {
        Parsed* container = nullptr;
        size_t numPassed = 0;
        std::string key;
    };

    /** No container grows while one inside it is open, so the place stays valid until then. */
    Parsed& place(Parsed value)
    {
        if (levels.empty())
            return root = std::move(value);
        auto& container = *levels.back().container;
        return container.is_array() ? container.emplace_back(std::move(value))
                                    : container[levels.back().key] = std::move(value);
    }

    bool add(Parsed value)
    {
        place(std::move(value));
        return passValue();
    }

    bool passValue()
    {
        if (++numValues > limits::maxJsonValues)
            throw Error("the JSON has more than " + counted(limits::maxJsonValues, "value"));
        if (!levels.empty())
            ++levels.back().numPassed;
        return true;
    }

    bool enter(Parsed empty)
    {
        if (levels.size() == limits::deepestJsonNesting)
            throw Error("the JSON is nested more than " + counted(levels.size(), "level") +
                        " deep");
        levels.push_back({&place(std::move(empty))});
        return true;
    }

    bool leave()
    {
        levels.pop_back();
        return passValue();
    }

    std::string presentPath() const
    {
        std::string path;
        for (const auto& level : levels)
            if (level.container->is_array())
                path.append("[").append(std::to_string(level.numPassed)).append("]");
            else if (!level.key.empty())
                path.append(path.empty() ? "" : ".").append(jsonExcerpt(level.key));
        return path;
    }

    std::string_view text;
    Parsed& root;
    std::vector<Level> levels;
    size_t numValues = 0;
};
} // namespace

std::string jsonExcerpt(std::string_view text)
{
    constexpr size_t maxBytes = 40;
    return oneLine(validUtf8(text, maxBytes)) + (text.size() > maxBytes ? "..." : "");
}

nlohmann::json parseLenientJson(std::string_view bytes)
{
    if (bytes.size() > limits::largestPresetBytes)
        throw Error("the JSON is larger than the limit of " +
                    std::to_string(limits::largestPresetBytes >> 20) + " MiB");

    auto text = decodeText(bytes);
    blankCommentsAndTrailingCommas(text);
    if (text.find_first_not_of(" \t\r\n") == std::string::npos)
        throw Error("it is empty");

    const auto* begin = text.data();
    Parsed document;
    JsonBuilder builder(text, document);
    Parsed::sax_parse(begin, begin + text.size(), &builder);
    return document;
}
} // namespace tailfit
