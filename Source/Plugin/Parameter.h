#pragma once

#include "Session/Session.h"

#include <juce_audio_processors/juce_audio_processors.h>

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
    bool isBoolean() const override { return info.choices.size() == 2; }

private:
    const ControlInfo& info;
    Session& session;
    juce::NormalisableRange<float> range;
};
} // namespace tailfit
