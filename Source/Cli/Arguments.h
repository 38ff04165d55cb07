#pragma once

#include "Cli/Command.h"
#include "Model/RoomModel.h"

#include <filesystem>
#include <utility>

namespace tailfit::cli
{
// Ways to take an argument, and the arguments that several commands share.

Take into(std::string& text);
Take into(std::filesystem::path& path);
Take into(std::optional<Layout>& layout);

/** For a switch. */
Take into(bool& isGiven);

/** Takes a decimal point or comma, in any locale. Throws Error outside the range. */
double parseNumber(const std::string& text, double lowest, double highest, bool whole);

/** Into an integer, a double or an optional double. */
template <typename Number>
Take into(Number& number, double lowest, double highest)
{
    return [&number, lowest, highest](const std::string& text) {
        number =
            static_cast<Number>(parseNumber(text, lowest, highest, std::is_integral_v<Number>));
    };
}

template <typename Value>
Take oneOf(Value& value, std::vector<std::pair<std::string, Value>> choices)
{
    return [&value, choices = std::move(choices)](const std::string& text)
    {
        std::string names;
        for (const auto& [name, meaning] : choices)
        {
            if (name == text)
            {
                value = meaning;
                return;
            }
            names.append(names.empty() ? "" : " or ").append(name);
        }
        throw Error("must be " + names + ", not '" + text + "'");
    };
}

Argument outputArgument(std::filesystem::path& path, std::string value, std::string help);
Argument jsonArgument(bool& asJson);

/** --rate, in whole hertz. */
Argument rateArgument(double& sampleRate, std::string help);

/** --name, --category, --credit and --licence. */
Arguments labelArguments(RoomInfo& labels);

/** Copies those that were given. */
void applyLabels(const RoomInfo& labels, RoomInfo& info);

Arguments joined(std::initializer_list<Arguments> lists);
} // namespace tailfit::cli
