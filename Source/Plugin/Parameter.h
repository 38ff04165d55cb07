#pragma once

#include "Session/Session.h"

#include <juce_audio_processors/juce_audio_processors.h>

#include <chrono>
#include <mutex>

namespace tailfit
{
/** Presents one row of the control table to the host. The value itself is stored in the Session. */
class Parameter : public juce::RangedAudioParameter
{
public:
    Parameter(const ControlInfo& controlInfo, Session& sessionToControl);

    float getValue() const override;
    void setValue(float position) override;
    float getDefaultValue() const override { return info.toPosition(info.initial); }
    const juce::NormalisableRange<float>& getNormalisableRange() const override { return range; }

    juce::String getText(float position, int maxLength) const override;
    float getValueForText(const juce::String& text) const override;

    bool isDiscrete() const override { return info.scale == ControlScale::choice; }
    bool isBoolean() const override { return info.choices.size() == 2 && info.choices[0] == "off"; }

    using Clock = std::chrono::steady_clock;

    /** Tells the host of a change that was made a moment ago, on another thread. */
    void announceLate();

    /** Call this after a restore that began at the given time. On Linux the message thread need not
        be the host's, so a late announcement can cross a restore, and come back after it. If one
        may have, that value is ignored for a moment or until another comes, and this returns true.
     */
    bool guardAgainstEcho(Clock::time_point restoreStart);

private:
    static constexpr float noPosition = -1;

    const ControlInfo& info;
    Session& session;
    juce::NormalisableRange<float> range;

    std::mutex announcementMutex;
    float announcedPosition = 0;
    std::optional<Clock::time_point> announcementTime;
    std::atomic<float> echoPosition{noPosition};
    std::atomic<Clock::time_point> echoEnd{};
};
} // namespace tailfit
