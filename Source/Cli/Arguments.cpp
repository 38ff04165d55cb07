#include "Cli/Arguments.h"

#include "Files/Limits.h"
#include "Files/Preset/PresetSearch.h"
#include "Files/Text.h"
#include "Model/ParseDouble.h"

#include <algorithm>
#include <cmath>
#include <sstream>

namespace tailfit::cli
{
ValueParser into(std::string& text)
{
    return [&text](const std::string& given) { text = given; };
}

ValueParser into(std::filesystem::path& path)
{
    const auto parse = [&path](const std::string& text)
    {
        if (text.empty())
            throw Error("the path is empty");
        path = pathFromUtf8(text);
    };
    return {parse, {}, true};
}

ValueParser into(std::optional<Layout>& layout)
{
    const auto parse = [&layout](const std::string& text)
    {
        layout = api::layoutCalled(text);
        if (!layout)
            throw Error("the layout's name is empty");
    };
    return {parse, splitAtCommas(layoutNames())};
}

ValueParser intoLayoutName(std::string& name)
{
    const auto parse = [&name](const std::string& text)
    {
        std::optional<Layout> layout;
        into(layout).parse(text);
        name = text;
    };
    return {parse, splitAtCommas(layoutNames())};
}

ValueParser oneOf(std::string& name, std::span<const std::string_view> names)
{
    std::vector<std::pair<std::string, std::string>> choices;
    for (const auto choice : names)
        choices.emplace_back(choice, choice);
    return oneOf(name, choices);
}

ValueParser into(bool& isGiven)
{
    return [&isGiven](const std::string&) { isGiven = true; };
}

double parseNumber(const std::string& text, double lowest, double highest, bool whole)
{
    auto withPoint = text;
    if (!whole)
        std::replace(withPoint.begin(), withPoint.end(), ',', '.');

    const auto number = parseDouble(withPoint);
    if (!number || *number < lowest || *number > highest ||
        (whole && *number != std::floor(*number)))
        throw Error(std::string(whole ? "must be a whole number from " : "must be a number from ") +
                    withDigits(lowest, 12) + " to " + withDigits(highest, 12) + ", not '" + text +
                    "'");
    return *number;
}

std::vector<std::string> splitAtCommas(const std::string& list)
{
    std::vector<std::string> items;
    std::istringstream stream(list);
    for (std::string item; std::getline(stream >> std::ws, item, ',');)
        items.push_back(item);
    return items;
}

Argument outputArgument(std::filesystem::path& path, std::string placeholder, std::string help)
{
    return {"-o,--output", std::move(placeholder), std::move(help), into(path), Presence::required};
}

Argument jsonArgument(bool& asJson)
{
    return {"--json", "", "Print the result as JSON", into(asJson)};
}

Argument rateArgument(double& sampleRate, std::string help)
{
    return {"--rate", "HZ", std::move(help), [&sampleRate](const std::string& text) {
                sampleRate =
                    parseNumber(text, api::lowestDrawRate, limits::highestSampleRate, true);
            }};
}

Arguments sofaArguments(size_t& measurement, std::optional<double>& azimuthDegrees)
{
    return {{"--azimuth", "DEGREES",
             "In a SOFA file, take the source nearest to this, positive to the left (default: 0)",
             into(azimuthDegrees, -360, 360)},
            {"--measurement", "N", "In a SOFA file, take this measurement, counted from 1",
             into(measurement, 1, 1e9)}};
}

Arguments labelArguments(RoomInfo& labels)
{
    return {{"--name", "TEXT", "The room's name (default: the file's)", into(labels.name)},
            {"--category", "TEXT", "Its group in the preset browser", into(labels.category)},
            {"--tags", "LIST", "What it is for, such as vocal,drums",
             [&labels](const std::string& list) { labels.tags = parseTags(list); }},
            {"--credit", "TEXT", "Who measured or made it", into(labels.credit)},
            {"--licence,--license", "TEXT", "The terms of its use", into(labels.licence)}};
}

bool applyLabels(const RoomInfo& labels, RoomInfo& info)
{
    auto isAnyGiven = !labels.tags.empty();
    for (const auto label :
         {&RoomInfo::name, &RoomInfo::category, &RoomInfo::credit, &RoomInfo::licence})
        if (!(labels.*label).empty())
        {
            info.*label = labels.*label;
            isAnyGiven = true;
        }
    if (!labels.tags.empty())
        info.tags = labels.tags;
    return isAnyGiven;
}

Arguments concatenate(std::initializer_list<Arguments> lists)
{
    Arguments all;
    for (const auto& list : lists)
        all.insert(all.end(), list.begin(), list.end());
    return all;
}
} // namespace tailfit::cli
