#include "Model/Controls.h"

#include "Dsp/Error.h"
#include "Dsp/Maths.h"

#include <iomanip>
#include <locale>
#include <sstream>

namespace tailfit
{
namespace
{
/** A host may have set a locale with a decimal comma. */
std::string controlNumber(double value, std::optional<int> decimals = {})
{
    std::ostringstream text;
    text.imbue(std::locale::classic());
    if (decimals)
        text << std::fixed << std::setprecision(*decimals);
    text << value;
    return text.str();
}

/** Lower case, without spaces, and with a decimal point for a comma. */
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
    return std::nullopt;
}

std::string allowedValues(const ControlInfo& info)
{
    std::string text;
    for (const auto name : info.choices)
        text.append(text.empty() ? "one of " : ", ").append(name);
    if (!text.empty())
        return text;

    text = "a number from " + controlNumber(info.minimum) + " to " + controlNumber(info.maximum);
    return info.unit.empty() || info.unit == "%" || info.unit == "x"
               ? text
               : text + " " + std::string(info.unit);
}
} // namespace

float ControlInfo::toPosition(float value) const
{
    value = std::clamp(value, minimum, maximum);
    if (scale == ControlScale::logarithmic)
        return std::log(value / minimum) / std::log(maximum / minimum);

    const auto along = (value - minimum) / (maximum - minimum);
    return scale == ControlScale::squared ? std::sqrt(along) : along;
}

float ControlInfo::fromPosition(float position) const
{
    // Hosts keep positions, so the default and the ends must survive the round trip exactly.
    if (scale != ControlScale::whole && std::abs(position - toPosition(initial)) < 1e-6f)
        return initial;
    if (!(position > 0))
        return minimum;
    if (position >= 1)
        return maximum;
    if (scale == ControlScale::logarithmic)
        return minimum * std::pow(maximum / minimum, position);

    const auto along = scale == ControlScale::squared ? square(position) : position;
    const auto value = minimum + (maximum - minimum) * along;
    return scale == ControlScale::whole || scale == ControlScale::choice ? std::round(value)
                                                                         : value;
}

std::string ControlInfo::toText(float value) const
{
    value = std::clamp(value, minimum, maximum);
    if (!choices.empty())
        return std::string(choices[static_cast<size_t>(std::lround(value))]);
    if (value == off)
        return "off";
    if (scale == ControlScale::whole)
        return controlNumber(value, 0);
    if (unit == "%")
        return controlNumber(100 * value, 0) + " %";
    if (unit == "Hz" && value >= 1000)
        return controlNumber(value / 1000, value < 10000 ? 2 : 1) + " kHz";
    if (unit == "ms" && value >= 1000)
        return controlNumber(value / 1000, 2) + " s";
    if (unit.empty())
        return controlNumber(value, 2);

    const auto isCoarse = unit == "Hz" || unit == "deg" || value >= 100;
    const auto decimals = isCoarse ? 0 : unit == "x" || unit == "m" ? 2 : 1;
    const auto step = std::pow(10.0, -decimals);
    return controlNumber(std::round(value / step) * step + 0.0, decimals) + " " + std::string(unit);
}

std::optional<float> ControlInfo::fromText(std::string_view text) const
{
    const auto typed = normaliseTyped(text);
    if (const auto found = std::find(choices.begin(), choices.end(), typed); found != choices.end())
        return static_cast<float>(found - choices.begin());
    if (choices.size() == 2 && (typed == "true" || typed == "false"))
        return typed == "true" ? 1.0f : 0.0f;
    if (off && (typed == "off" || typed == "-inf"))
        return off;

    const auto unitStart = std::min(typed.find_first_not_of("+-.0123456789e"), typed.size());
    std::istringstream digits(typed.substr(0, unitStart));
    digits.imbue(std::locale::classic());
    double number = 0;
    const auto factor = typedUnitFactor(typed.substr(unitStart), unit);
    if (!(digits >> number) || !digits.eof() || !factor || std::abs(number) > 1e30)
        return std::nullopt;
    return static_cast<float>(number * *factor);
}

Controls::Controls()
{
    for (const auto& info : controlTable())
        values[static_cast<size_t>(info.control)] = info.initial;
}

Controls Controls::asMeasured()
{
    return Controls().set(Control::direct, 0);
}

bool Controls::isOn(Control control) const
{
    return (*this)[control] != infoOf(control).off.value_or(0.0f);
}

Controls& Controls::set(Control control, float value)
{
    const auto& info = infoOf(control);
    value = std::isfinite(value) ? std::clamp(value, info.minimum, info.maximum) : info.initial;
    const auto isWhole = info.scale == ControlScale::whole || info.scale == ControlScale::choice;
    values[static_cast<size_t>(control)] = isWhole ? std::round(value) : value;
    return *this;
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

bool Controls::agrees(const Controls& other, ControlStage stage) const
{
    const auto table = controlTable();
    return std::all_of(table.begin(), table.end(),
                       [&](const ControlInfo& info) {
                           return info.stage != stage ||
                                  (*this)[info.control] == other[info.control];
                       });
}
} // namespace tailfit
