#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <vector>

namespace tailfit
{
/** A location is described in the bands of Dsp/Bands.h, up to that of 20 kHz. */
inline constexpr size_t numLocationBands = 28;
using LocationBands = std::array<double, numLocationBands>;

/** A steady tone in a background, such as a harmonic of the mains. */
struct HumLine
{
    double hz = 0, power = 0;
};

inline constexpr size_t mostHumLines = 64;

/** The steady sound of a place, which plays as room tone. Powers are mean squares of one channel,
    where full scale is 1. */
struct Background
{
    /** The noise in each band, without the hum. */
    LocationBands powers{};

    /** The correlation of left and right in each band. A mono background has none. */
    std::optional<LocationBands> coherence = {};
    std::vector<HumLine> hum = {};
};

/** What a match knows of a recording besides its room. A room that has this plays as a microphone
    there would hear a line: at once, from the centre, and alike in every layout. */
struct Location
{
    /** The power in each band of the recording's sound while that lasts, less the background. */
    LocationBands soundPowers{};
    std::optional<Background> background = {};

    /** With this gain on top of equal loudness for pink noise, a sound like the recording's source
        keeps its loudness. */
    double gainDb = 0;

    /** If a line's tone was matched, the gain of the whole response in each band. It replaces the
        room's own colour, and gainDb. */
    std::optional<LocationBands> toneDb = {};
};
} // namespace tailfit
