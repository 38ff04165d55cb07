#pragma once

#include "Model/Layout.h"

#include <cstdint>

namespace tailfit
{
// These functions convert between a layout and the metadata that identifies it in an audio file.

/** The mask of a mono file that is the LFE of a split stem. */
inline constexpr uint32_t lfeChannelMask = 0x8;

/** Returns the WAV channel mask of a layout of more than two speakers. It is 0 for any other, and
    if layoutOfMask() would read other speakers or another order from it. */
uint32_t channelMaskOf(const Layout& layout);

/** Returns `other` for a bit that has no speaker. */
SpeakerRole speakerOfMaskBit(unsigned bit);

/** Returns nothing if the mask does not suit the number of channels. */
std::optional<Layout> layoutOfMask(uint32_t mask, size_t numChannels);

/** Returns the comment that Tailfit writes into a file that is neither mono nor stereo. */
std::string layoutComment(const Layout& layout);

/** Finds that comment in a file's description. */
std::optional<Layout> layoutInComment(std::string_view description);
} // namespace tailfit
