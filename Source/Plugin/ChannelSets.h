#pragma once

#include "Model/Layout.h"

#include <juce_audio_basics/juce_audio_basics.h>

namespace tailfit
{
/** Empty for a bus that Tailfit does not play. */
std::optional<Layout> layoutOf(const juce::AudioChannelSet& bus);

/** For each channel in the layout's order, its place in the bus. The bus must have a layout. */
std::vector<int> channelOrderOf(const juce::AudioChannelSet& bus);
} // namespace tailfit
