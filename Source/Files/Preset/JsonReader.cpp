#include "Files/Preset/JsonReader.h"

#include "Dsp/Error.h"
#include "Files/Text.h"

#include <nlohmann/json.hpp>

#include <algorithm>

namespace tailfit
{
namespace
{
using Parsed = nlohmann::json;

Parsed& parsedAt(const std::shared_ptr<void>& value)
{
    return *static_cast<Parsed*>(value.get());
}

std::string excerptOf(std::string_view text)
{
    constexpr size_t maxBytes = 40;
    return oneLine(validUtf8(text, maxBytes)) + (text.size() > maxBytes ? "..." : "");
}

std::string describeValue(const Parsed& value)
{
    if (value.is_number())
        return withDigits(value.get<double>(), 10);
    if (value.is_string())
        return "the text \"" + excerptOf(value.get_ref<const std::string&>()) + "\"";
    if (value.is_boolean())
        return value.get<bool>() ? "true" : "false";
    return value.is_array() ? "a list" : value.is_object() ? "an object" : "null";
}

bool isNumberIn(const Parsed& value, double lowest, double highest)
{
    return value.is_number() && value.get<double>() >= lowest && value.get<double>() <= highest;
}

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
                path.append(path.empty() ? "" : ".").append(excerptOf(level.key));
        return path;
    }

    std::string_view text;
    Parsed& root;
    std::vector<Level> levels;
    size_t numValues = 0;
};
} // namespace

JsonField::JsonField(std::shared_ptr<void> parsedValue, std::string pathToValue)
    : value(std::move(parsedValue)), path(std::move(pathToValue))
{
}

JsonField JsonField::parse(std::string_view bytes)
{
    if (bytes.size() > limits::largestPresetBytes)
        throw Error("the JSON is larger than the limit of " +
                    std::to_string(limits::largestPresetBytes >> 20) + " MiB");

    auto text = decodeText(bytes);
    blankCommentsAndTrailingCommas(text);
    if (text.find_first_not_of(" \t\r\n") == std::string::npos)
        throw Error("it is empty");

    const auto* begin = text.data();
    auto document = std::make_shared<Parsed>();
    JsonBuilder builder(text, *document);
    Parsed::sax_parse(begin, begin + text.size(), &builder);
    return {std::move(document), ""};
}

JsonField JsonField::operator[](std::string_view key) const
{
    auto member = find(key);
    if (!member)
        throw Error(pathOf(key) + " is missing");
    return std::move(*member);
}

std::optional<JsonField> JsonField::find(std::string_view key) const
{
    auto& object = parsedAt(value);
    if (!object.is_object())
        fail("must be an object, not " + describeValue(object));

    const auto member = object.find(std::string(key));
    if (member == object.end() || member->is_null())
        return std::nullopt;
    return child(&*member, pathOf(key));
}

std::vector<JsonField> JsonField::items(size_t fewest, size_t most) const
{
    std::vector<JsonField> elements;
    for (size_t i = 0, length = checkedLength(fewest, most); i < length; ++i)
        elements.push_back(item(i));
    return elements;
}

std::vector<JsonField> JsonField::itemsOf(std::string_view key, size_t most) const
{
    const auto member = find(key);
    return member ? member->items(0, most) : std::vector<JsonField>();
}

double JsonField::number(double lowest, double highest) const
{
    if (!isNumberIn(parsedAt(value), lowest, highest))
        fail("must be a number from " + withDigits(lowest) + " to " + withDigits(highest) +
             ", not " + describeValue(parsedAt(value)));
    return parsedAt(value).get<double>();
}

std::vector<double> JsonField::numbers(size_t fewest, size_t most, double lowest,
                                       double highest) const
{
    // An element's path is built only if it has to be shown.
    std::vector<double> values(checkedLength(fewest, most));
    for (size_t i = 0; i < values.size(); ++i)
    {
        const auto& element = parsedAt(value)[i];
        values[i] = isNumberIn(element, lowest, highest) ? element.get<double>()
                                                         : item(i).number(lowest, highest);
    }
    return values;
}

bool JsonField::boolean() const
{
    if (!isBoolean())
        fail("must be true or false, not " + describeValue(parsedAt(value)));
    return parsedAt(value).get<bool>();
}

bool JsonField::isBoolean() const
{
    return parsedAt(value).is_boolean();
}

bool JsonField::isText() const
{
    return parsedAt(value).is_string();
}

const std::string& JsonField::text(size_t maxBytes) const
{
    if (!isText())
        fail("must be text in quotes, not " + describeValue(parsedAt(value)));

    const auto& content = parsedAt(value).get_ref<const std::string&>();
    if (content.size() > maxBytes)
        fail("is longer than the limit of " + counted(maxBytes, "byte"));
    return content;
}

double JsonField::numberOr(std::string_view key, double fallback, double lowest,
                           double highest) const
{
    const auto member = find(key);
    return member ? member->number(lowest, highest) : fallback;
}

bool JsonField::booleanOr(std::string_view key, bool fallback) const
{
    const auto member = find(key);
    return member ? member->boolean() : fallback;
}

std::string JsonField::textOr(std::string_view key, std::string_view fallback) const
{
    const auto member = find(key);
    return member ? member->text() : std::string(fallback);
}

void JsonField::setText(std::string_view key, std::string_view content)
{
    erase(key);
    parsedAt(value)[std::string(key)] = content;
}

void JsonField::setNumber(std::string_view key, double content)
{
    erase(key);
    parsedAt(value)[std::string(key)] = content;
}

void JsonField::erase(std::string_view key)
{
    if (find(key))
        parsedAt(value).erase(std::string(key));
}

void JsonField::fail(std::string_view complaint) const
{
    throw Error((path.empty() ? "the JSON" : path) + " " + std::string(complaint));
}

JsonField JsonField::child(void* childValue, std::string childPath) const
{
    return {std::shared_ptr<void>(value, childValue), std::move(childPath)};
}

JsonField JsonField::item(size_t index) const
{
    return child(&parsedAt(value)[index], path + "[" + std::to_string(index) + "]");
}

std::string JsonField::pathOf(std::string_view key) const
{
    return (path.empty() ? "" : path + ".") + std::string(key);
}

size_t JsonField::checkedLength(size_t fewest, size_t most) const
{
    const auto& list = parsedAt(value);
    if (!list.is_array())
        fail("must be a list, not " + describeValue(list));
    if (list.size() < fewest || list.size() > most)
        fail("must have " + (fewest == most ? "" : std::to_string(fewest) + " to ") +
             counted(most, "item") + ", not " + std::to_string(list.size()));
    return list.size();
}
} // namespace tailfit
