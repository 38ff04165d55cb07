#pragma once

#include <juce_gui_basics/juce_gui_basics.h>

namespace tailfit::ui
{
// JUCE 7's field lays out its letters in the order in which they were typed. These do nothing for
// text that runs from left to right, or in JUCE 8.

/** Covers the field's letters with the text as it is read, and its selection and caret. */
void redrawRightToLeft(juce::Graphics& g, juce::TextEditor& field);

/** Makes a click or a drag choose the letters that are drawn under it. */
void followRightToLeftClicks(juce::TextEditor& field);
} // namespace tailfit::ui
