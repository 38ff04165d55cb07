#pragma once

#include "Editor/Widgets/Theme.h"

namespace tailfit::ui
{
/** Peak levels of a left and a right side, from -60 dB to full scale, with a clip lamp. */
class Meter : public juce::Component, public juce::SettableTooltipClient
{
public:
    Meter(const juce::String& name, const juce::String& help);

    /** Takes the peaks since the last call, about 30 times a second. Silence repaints nothing. */
    void show(std::array<float, 2> peaks);

private:
    void paint(juce::Graphics& g) override;

    std::array<float, 2> lengths{};
    int clipFramesLeft = 0;
};
} // namespace tailfit::ui
