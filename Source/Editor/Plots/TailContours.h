#pragma once

#include "Editor/Plots/DecayProfile.h"

namespace tailfit::ui
{
/** A response as a map: for levels 6 dB apart, the time at which the energy that is left in each
    band falls through that level. Levels count from the whole energy of the strongest band, so the
    lines show tone, gate and decay together. */
struct TailContours
{
    static constexpr size_t numLines = 9, numBands = 60;
    static constexpr double stepDb = 6;

    /** Bands are equally wide in octaves, from the lowest frequency shown to the highest. */
    static double bandHz(size_t band);

    /** The loudest line first. 0 where a band never reaches the level. */
    std::array<std::array<double, numBands>, numLines> seconds{};
};

/** Too slow for the message thread. */
TailContours traceContours(const Signal& response);

/** The first channel that is not dead. */
size_t firstLiveChannel(const Signal& signal);

/** Until the energy that is left lies 50 dB under the whole. */
double audibleSeconds(std::span<const float> samples, double sampleRate);
} // namespace tailfit::ui
