#pragma once

#include "Model/Layout.h"

#include <juce_core/juce_core.h>

namespace tailfit::ui
{
juce::String fromUtf8(std::string_view text);

/** With a capital and a full stop, as the window shows the core's messages. */
juce::String asSentence(std::string_view text);
juce::String capitalised(std::string_view text);

/** With a true minus sign, and none on a zero. */
juce::String numberText(double value, int decimals);
juce::String secondsText(double seconds);
juce::String percentText(double share);
juce::String rateText(double sampleRate);
juce::String layoutText(Layout layout);

/** Joins the parts that are not empty with a centred dot. */
juce::String dotted(juce::StringArray parts);
} // namespace tailfit::ui
