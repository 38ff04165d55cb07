#pragma once

#include "Cli/Command.h"
#include "Model/Room.h"

#include <filesystem>
#include <utility>

namespace tailfit::cli
{
// Parsers that store an argument in a variable, and the arguments that several commands share.

ValueParser into(std::string& text);
ValueParser into(std::filesystem::path& path);
ValueParser into(std::optional<Layout>& layout);
ValueParser intoLayoutName(std::string& name);

/** For a switch: sets the flag when it is given. */
ValueParser into(bool& isGiven);

/** Accepts a decimal point or comma, in any locale. Throws Error outside the range. */
double parseNumber(const std::string& text, double lowest, double highest, bool whole);

/** Number may be an integer, a double or an optional double. */
template <typename Number>
ValueParser into(Number& number, double lowest, double highest)
{
    return [&number, lowest, highest](const std::string& text) {
        number =
            static_cast<Number>(parseNumber(text, lowest, highest, std::is_integral_v<Number>));
    };
}

/** Accepts only the listed names, and stores the value that is paired with the one given. */
template <typename Value>
ValueParser oneOf(Value& value, const std::vector<std::pair<std::string, Value>>& choices)
{
    std::vector<std::string> names;
    std::string listed;
    for (const auto& choice : choices)
    {
        names.push_back(choice.first);
        const auto* separator = names.size() == choices.size() ? " or " : ", ";
        listed.append(listed.empty() ? "" : separator).append(choice.first);
    }

    const auto parse = [&value, choices, listed](const std::string& text)
    {
        for (const auto& [name, meaning] : choices)
            if (name == text)
            {
                value = meaning;
                return;
            }
        throw Error("must be " + listed + ", not '" + text + "'");
    };
    return {parse, names};
}

ValueParser oneOf(std::string& name, std::span<const std::string_view> names);

/** The items of a list such as "-o,--output" or "mono, stereo". */
std::vector<std::string> splitAtCommas(const std::string& list);

Argument outputArgument(std::filesystem::path& path, std::string placeholder, std::string help);
Argument jsonArgument(bool& asJson);

/** --rate, in whole hertz. */
Argument rateArgument(double& sampleRate, std::string help);

/** --azimuth and --measurement, which choose in a SOFA file. */
Arguments sofaArguments(size_t& measurement, std::optional<double>& azimuthDegrees);

/** --name, --category, --tags, --credit and --licence. */
Arguments labelArguments(RoomInfo& labels);

/** Copies the labels that are not empty into a room's info. Returns false if all are. */
bool applyLabels(const RoomInfo& labels, RoomInfo& info);

Arguments concatenate(std::initializer_list<Arguments> lists);
} // namespace tailfit::cli
