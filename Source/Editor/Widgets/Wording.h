#pragma once

#include "Model/Room.h"

#include <juce_core/juce_core.h>

namespace tailfit::ui
{
juce::String fromUtf8(std::string_view text);

/** Adds a capital letter and a full stop, so that a message can be shown as a sentence. */
juce::String asSentence(std::string_view text);
juce::String capitalised(std::string_view text);

/** Formats with a typographic minus sign, which is left out if the value rounds to zero. */
juce::String numberText(double value, int decimals);

/** Writes the signs of a value as print does: minus, times and degrees. */
juce::String typeset(const juce::String& valueText);

juce::String secondsText(double seconds);
juce::String percentText(double share);
juce::String rateText(double sampleRate);
juce::String layoutText(Layout layout);

/** Names a layout inside a sentence, and without its convention: "stereo" or "Ambisonics". */
juce::String plainLayoutText(Layout layout);

/** Says how a room was made, such as "Designed" or "Recorded in stereo". */
juce::String originText(const Room& room);

/** Joins the parts that are not empty with a centred dot. */
juce::String dotted(juce::StringArray parts);
} // namespace tailfit::ui
