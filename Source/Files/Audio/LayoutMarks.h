#pragma once

#include "Model/Layout.h"

#include <cstdint>

namespace tailfit
{
// These functions convert between a layout and the metadata that identifies it in an audio file.

/** Returns the WAV channel mask of a layout of more than two speakers. It is 0 for any other, and
    if WAV lacks one of the speakers or has them in another order. */
uint32_t channelMaskOf(const Layout& layout);

/** Returns the comment that Tailfit writes into a file of more than two channels. */
std::string layoutComment(const Layout& layout);

/** Finds that comment in a file's description. */
std::optional<Layout> layoutInComment(std::string_view description);
} // namespace tailfit
