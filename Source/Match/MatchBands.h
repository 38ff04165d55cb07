#pragma once

#include <array>
#include <cstddef>

namespace tailfit
{
/** Blind matching analyses a recording at this rate. */
inline constexpr double matchRate = 16000;

/** No match uses what lies above half of this, so a take is never held whole at a higher rate. */
inline constexpr double highestHeldRate = 48000;

/** A room is estimated in six octaves, and in the half octave that is left below 8 kHz. */
inline constexpr size_t numMatchBands = 7;
inline constexpr std::array<double, numMatchBands> matchBandsHz{125,  250,  500, 1000,
                                                                2000, 4000, 6600};
inline constexpr std::array<double, numMatchBands + 1> matchEdgesHz{88.4, 176.8, 353.6, 707.1,
                                                                    1414, 2828,  5657,  7700};

/** The ratio of early to late energy is estimated at two times: directSeconds, and this. */
inline constexpr double claritySeconds = 0.05;
} // namespace tailfit
