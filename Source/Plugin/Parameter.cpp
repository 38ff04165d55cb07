#include "Plugin/Parameter.h"

namespace tailfit
{
namespace
{
juce::NormalisableRange<float> hostRangeOf(const ControlInfo& info)
{
    juce::NormalisableRange<float> range(
        info.minimum, info.maximum,
        [&info](float, float, float position) { return info.fromPosition(position); },
        [&info](float, float, float value) { return info.toPosition(value); });
    range.interval = info.step();
    return range;
}
} // namespace

Parameter::Parameter(const ControlInfo& controlInfo, Session& sessionToControl)
    : RangedAudioParameter({juce::String(std::string(controlInfo.id)), controlInfo.versionHint},
                           std::string(controlInfo.name)),
      info(controlInfo), session(sessionToControl), range(hostRangeOf(controlInfo))
{
}

float Parameter::getValue() const
{
    return info.toPosition(session.control(info.control));
}

void Parameter::setValue(float position)
{
    // Hosts send back the position that they read. Converting it again could shift a restored value
    // by a rounding error.
    if (!std::isnan(position) && position != getValue())
        session.setControl(info.control, info.fromPosition(position));
}

juce::String Parameter::getText(float position, int maxLength) const
{
    const juce::String text(info.toText(info.fromPosition(position)));
    return maxLength > 0 ? text.substring(0, maxLength) : text;
}

float Parameter::getValueForText(const juce::String& text) const
{
    const auto value = info.fromTypedText(text.toStdString(), session.control(info.control));
    return value ? info.toPosition(*value) : getValue();
}
} // namespace tailfit
