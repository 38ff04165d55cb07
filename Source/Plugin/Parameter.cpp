#include "Plugin/Parameter.h"

namespace tailfit
{
namespace
{
/** A host sends an announced value back with its next block or tick of its timer. This allows for a
    busy machine. */
constexpr std::chrono::milliseconds longestEchoTime(250);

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
    if (std::isnan(position) || position == getValue() ||
        (position == echoPosition && Clock::now() < echoEnd.load()))
        return;

    echoPosition = noPosition;
    session.setControl(info.control, info.fromPosition(position));
}

void Parameter::announceLate()
{
    std::unique_lock lock(announcementMutex);
    const auto position = announcedPosition = getValue();
    announcementTime = Clock::now();
    lock.unlock();
    sendValueChangedMessageToListeners(position);
}

bool Parameter::guardAgainstEcho(Clock::time_point restoreStart)
{
    const std::lock_guard lock(announcementMutex);
    if (announcementTime < restoreStart - longestEchoTime || announcedPosition == getValue())
        return false;

    echoPosition = announcedPosition;
    echoEnd = Clock::now() + longestEchoTime;
    return true;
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
