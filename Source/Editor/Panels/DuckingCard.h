#pragma once

#include "Editor/State/ControlWidgets.h"

namespace tailfit::ui
{
/** The settings of Ducking that are seldom changed, and its meter in decibels. */
class DuckingCard : public juce::Component
{
public:
    explicit DuckingCard(ViewModel& owner);

    void showReduction(float db);

private:
    void paint(juce::Graphics& g) override;
    void resized() override;

    float reductionDb = 0;
    ControlChoice source;
    ControlDial release;
};
} // namespace tailfit::ui
