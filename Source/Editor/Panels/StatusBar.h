#pragma once

#include "Editor/State/ViewModel.h"
#include "Editor/Widgets/Theme.h"

namespace tailfit::ui
{
/** The strip at the bottom of the window while there is no message. It describes the room, or says
    why the control under the pointer has no effect. */
class StatusBar : public juce::Component, private ViewModel::Observer
{
public:
    explicit StatusBar(ViewModel& owner);

    /** An empty reason brings the room's description back. */
    void showReason(const juce::String& newReason);
    const juce::String& roomDescription() const { return roomText; }

private:
    void refresh() override;
    void paint(juce::Graphics& g) override;

    juce::String reason, roomText;
};

/** Draws the strip's background, with its upper edge in the given colour. */
void drawStatusStrip(juce::Graphics& g, Area area, juce::Colour edge);
} // namespace tailfit::ui
