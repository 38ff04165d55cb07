#pragma once

#include "Dsp/Signal.h"

#include <span>

namespace tailfit
{
inline constexpr double levelStepSeconds = 0.005;

/** Power against time in the bass, the middle and the treble, summed over all channels. The bands
    span 110 Hz to 10 kHz, which leaves out rumble. There is a value for each levelStepSeconds. */
using LevelTracks = std::vector<std::vector<double>>;

LevelTracks levelTracksOf(const Signal& signal);

std::vector<double> sumOfTracks(const LevelTracks& tracks);

/** Each value becomes the mean of itself and the values that follow, over the given count. */
std::vector<double> forwardMean(std::span<const double> track, size_t count);

/** The median of the stretch from 70 to 90% of a track. In a response that has died away it is the
    noise, before any fade-out. */
double lateMedian(std::span<const double> track);
} // namespace tailfit
