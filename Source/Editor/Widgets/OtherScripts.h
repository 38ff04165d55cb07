#pragma once

#include <juce_graphics/juce_graphics.h>

#include <vector>

namespace tailfit::ui
{
// Text beyond the Latin, Greek and Cyrillic of the embedded typeface. JUCE 8 finds fonts for it,
// orders it and joins it. JUCE 7 does none of that, so there it is done here.

/** Whether the text has a letter that the embedded typeface lacks. */
bool hasOtherScript(const juce::String& text);

/** Returns a typeface with the letters of the embedded one, and the system's for all others. */
juce::Typeface::Ptr withSystemLetters(juce::Typeface::Ptr embedded);

/** A text as JUCE must be given it, so that it is drawn in reading order and with Arabic joined. */
struct VisualText
{
    /** A paragraph is a sentence of ours, so it runs from left to right whatever it starts with. */
    explicit VisualText(const juce::String& logical, bool isParagraph = false);

    /** The place in `text` of the caret that stands before a letter of the logical text. */
    int caretAt(int logicalIndex) const;

    juce::String text;

    /** For each logical letter, its place in `text` and whether it reads from right to left. Both
        are empty if nothing was reordered. */
    std::vector<int> places;
    std::vector<bool> isRightToLeft;
};
} // namespace tailfit::ui
