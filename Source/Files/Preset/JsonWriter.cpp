#include "Files/Preset/JsonWriter.h"

#include "Files/Text.h"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <cmath>

namespace tailfit
{
Json::Json(std::string scalar, char closer, bool isMultiline)
    : body(std::move(scalar)), closing(closer), multiline(isMultiline)
{
}

Json Json::number(std::optional<double> value, int significantDigits)
{
    return value && std::isfinite(*value) ? Json(withDigits(*value, significantDigits), 0, false)
                                          : null();
}

Json Json::decimals(std::optional<double> value, int maxDecimals)
{
    return value && std::isfinite(*value) ? Json(withDecimals(*value, maxDecimals), 0, false)
                                          : null();
}

Json Json::exact(double value)
{
    return std::isfinite(value) ? Json(withExactDigits(value), 0, false) : null();
}

Json Json::exact(float value)
{
    return std::isfinite(value) ? Json(withExactDigits(value), 0, false) : null();
}

Json Json::text(std::string_view value)
{
    // Megabytes of base64 come this way.
    const auto isPlain = [](char c) { return c >= ' ' && c <= '~' && c != '"' && c != '\\'; };
    if (std::ranges::all_of(value, isPlain))
        return {std::string(1, '"').append(value).append(1, '"'), 0, false};
    return {nlohmann::json(validUtf8(value)).dump(), 0, false};
}

Json& Json::add(Json element)
{
    if (multiline)
        members.push_back(std::move(element));
    else
        element.appendTo(body.append(body.empty() ? "" : ","), 0, false);
    return *this;
}

Json& Json::add(std::string_view key, Json member)
{
    member.name = key;
    return add(std::move(member));
}

Json& Json::addUnlessEmpty(std::string_view key, Json member)
{
    return member.body.empty() && member.members.empty() ? *this : add(key, std::move(member));
}

std::string Json::dump() const
{
    std::string output;
    appendTo(output, 0, true);
    output += '\n';
    return output;
}

void Json::appendTo(std::string& output, size_t depth, bool spaced) const
{
    if (!name.empty())
        output.append("\"").append(name).append(spaced ? "\": " : "\":");
    if (closing != 0)
        output += closing == '}' ? '{' : '[';

    output += body;
    for (const auto& member : members)
    {
        output += &member == members.data() ? "" : ",";
        if (spaced)
            output.append("\n").append(2 * (depth + 1), ' ');
        member.appendTo(output, depth + 1, spaced);
    }
    if (spaced && !members.empty())
        output.append("\n").append(2 * depth, ' ');
    if (closing != 0)
        output += closing;
}
} // namespace tailfit
