#include "Files/Preset/JsonReader.h"

#include "Dsp/Error.h"
#include "Files/Preset/LenientJson.h"
#include "Files/Text.h"

#include <nlohmann/json.hpp>

namespace tailfit
{
namespace
{
using Parsed = nlohmann::json;

Parsed& parsedAt(const std::shared_ptr<void>& value)
{
    return *static_cast<Parsed*>(value.get());
}

std::string describeValue(const Parsed& value)
{
    if (value.is_number())
        return withDigits(value.get<double>(), 10);
    if (value.is_string())
        return "the text \"" + jsonExcerpt(value.get_ref<const std::string&>()) + "\"";
    if (value.is_boolean())
        return value.get<bool>() ? "true" : "false";
    return value.is_array() ? "a list" : value.is_object() ? "an object" : "null";
}

bool isNumberIn(const Parsed& value, double lowest, double highest)
{
    return value.is_number() && value.get<double>() >= lowest && value.get<double>() <= highest;
}

} // namespace

JsonField::JsonField(std::shared_ptr<void> parsedValue, std::string pathToValue)
    : value(std::move(parsedValue)), path(std::move(pathToValue))
{
}

JsonField JsonField::parse(std::string_view bytes)
{
    return {std::make_shared<Parsed>(parseLenientJson(bytes)), ""};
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
