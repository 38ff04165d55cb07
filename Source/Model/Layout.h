#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace tailfit
{
/** What the channels of a response mean. Speaker layouts are in WAV order. */
enum class Layout
{
    mono,
    stereo,      // Any pair: spaced, coincident or binaural.
    trueStereo,  // LL LR RL RR, each named input first.
    quad,        // L R Ls Rs
    surround51,  // L R C LFE Ls Rs
    surround71,  // L R C LFE Lrear Rrear Lside Rside
    surround714, // 7.1, then top front L R and top rear L R
    ambix1,      // ACN order, SN3D
    ambix2,
    ambix3,
    fuma,    // W X Y Z, with W 3 dB down
    discrete // Any number of channels with no known geometry.
};

/** The spelling in presets and on the command line. */
std::string_view layoutName(Layout layout);

/** Takes layoutName()'s spellings and common others, in any case. */
std::optional<Layout> parseLayout(std::string_view name);

/** Every layoutName(), separated by commas. */
std::string layoutNames();

/** 0 for Layout::discrete. */
size_t numChannelsOf(Layout layout);
} // namespace tailfit
