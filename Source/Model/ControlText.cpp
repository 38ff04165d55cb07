// Formats the values of controls as text, and parses what a user types.

#include "Model/Controls.h"

#include "Dsp/Error.h"
#include "Dsp/Maths.h"
#include "Model/ParseDouble.h"

#include <fmt/format.h>

namespace tailfit
{
namespace
{
/** Converts to lower case, removes spaces and turns a decimal comma into a point. */
std::string normaliseTyped(std::string_view text)
{
    std::string result;
    for (const auto letter : text)
        if (letter >= 'A' && letter <= 'Z')
            result += static_cast<char>(letter - 'A' + 'a');
        else if (letter != ' ' && letter != '\t')
            result += letter == ',' ? '.' : letter;
    return result;
}

/** Returns the factor from the typed unit to the control's, or nothing if they do not match. */
std::optional<double> typedUnitFactor(const std::string& typed, std::string_view unit)
{
    if (typed.empty())
        return 1;
    if (typed == normaliseTyped(unit))
        return unit == "%" ? 0.01 : 1;
    if ((unit == "Hz" && (typed == "k" || typed == "khz")) || (unit == "ms" && typed == "s"))
        return 1000;
    if (unit == "m" && typed == "cm")
        return 0.01;
    if (unit == "s" && typed == "ms")
        return 0.001;
    if ((unit == "x" && typed == "×") || (unit == "deg" && typed == "°"))
        return 1;
    return std::nullopt;
}

std::string allowedValues(const ControlInfo& info)
{
    std::string text;
    for (const auto name : info.choices)
        text.append(text.empty() ? "one of " : ", ").append(name);
    if (!text.empty())
        return text;

    text = fmt::format("a number from {:g} to {:g}", info.minimum, info.maximum);
    return info.unit.empty() || info.unit == "%" || info.unit == "x"
               ? text
               : text + " " + std::string(info.unit);
}
} // namespace

std::string ControlInfo::toText(float value) const
{
    value = std::clamp(value, minimum, maximum);
    if (!choices.empty())
        return std::string(choices[static_cast<size_t>(std::lround(value / step()))]);
    if (value == off)
        return "off";
    if (scale == ControlScale::whole)
        return fmt::format("{:.0f}", value);
    if (unit == "%")
        return fmt::format("{:.0f} %", std::round(100 * value) + 0.0);
    if (unit == "Hz" && value >= 1000)
        return fmt::format("{:.{}f} kHz", value / 1000, value < 10000 ? 2 : 1);
    if (unit == "Hz" && value < 10)
        return fmt::format("{:.2f} Hz", value);
    if (unit == "ms" && value >= 1000)
        return fmt::format("{:.2f} s", value / 1000);
    if (unit.empty())
        return fmt::format("{:.2f}", value);

    const auto isCoarse = unit == "Hz" || unit == "deg" || value >= 100;
    const auto decimals = isCoarse ? 0 : unit == "x" || unit == "m" ? 2 : 1;
    const auto last = std::pow(10.0, -decimals);
    return fmt::format("{:.{}f} {}", std::round(value / last) * last + 0.0, decimals, unit);
}

std::optional<float> ControlInfo::fromText(std::string_view text) const
{
    const auto typed = normaliseTyped(text);
    if (const auto found = std::find(choices.begin(), choices.end(), typed); found != choices.end())
        return step() * static_cast<float>(found - choices.begin());
    if (!choices.empty() && choices.back() == "on" && (typed == "true" || typed == "false"))
        return typed == "true" ? 1.0f : 0.0f;
    if (off && (typed == "off" || typed == "-inf"))
        return off;

    const auto unitStart = std::min(typed.find_first_not_of("+-.0123456789e"), typed.size());
    const auto number = parseDouble(typed.substr(0, unitStart));
    const auto factor = typedUnitFactor(typed.substr(unitStart), unit);
    if (!number || !factor || std::abs(*number) > 1e30)
        return std::nullopt;
    return static_cast<float>(*number * *factor);
}

std::optional<float> ControlInfo::fromTypedText(std::string_view text, float displayedValue) const
{
    const auto plain = fromText(text);
    const auto* otherUnit = unit == "%" ? "%" : unit == "Hz" ? "kHz" : unit == "ms" ? "s" : nullptr;
    const auto other = otherUnit ? fromText(std::string(text) + otherUnit) : std::nullopt;
    if (!plain || !other)
        return plain;

    const auto isInRange = [this](float value) { return value >= minimum && value <= maximum; };
    const auto showsOther = displayedValue >= 1000;
    return unit == "%" || (isInRange(*other) && (showsOther || !isInRange(*plain))) ? other : plain;
}

Controls& Controls::assign(std::string_view assignment)
{
    const auto equals = assignment.find('=');
    if (equals == std::string_view::npos)
        throw Error("'" + std::string(assignment) + "' is not of the form ID=VALUE");

    const std::string id(assignment.substr(0, equals)), text(assignment.substr(equals + 1));
    const auto control = findControl(id);
    if (!control)
        throw Error("unknown control '" + id + "': 'tailfit controls' lists them");

    const auto& info = infoOf(*control);
    const auto value = info.fromText(text);
    if (!value || *value < info.minimum || *value > info.maximum)
        throw Error(id + " must be " + allowedValues(info) + ", not '" + text + "'");
    return set(*control, *value);
}
} // namespace tailfit
