#pragma once

#include "Editor/Widgets/Theme.h"

namespace tailfit::ui
{
enum class Icon
{
    none,
    previous,
    next,
    down,
    undo,
    redo,
    open,
    save,
    send,
    power,
    lock,
    dice,
    snow,
    reverse,
    crossing,
    note,
    close,
    search,
    sliders,
    warning,
    information,
    tick,
    play,
    stop,
    microphone,
    speaker
};

/** A line drawing, as large as fits the area. */
void drawIcon(juce::Graphics& g, Icon icon, Area area, juce::Colour colour);

/** The product's mark: reflections under a fitted decay. */
void drawLogo(juce::Graphics& g, Area area);
} // namespace tailfit::ui
