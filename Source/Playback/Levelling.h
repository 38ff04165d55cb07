#pragma once

#include "Model/Response.h"

#include <utility>

namespace tailfit
{
/** Returns the power density of K-weighted pink noise, whose integral over frequency is 1. */
double pinkWeight(double hz);

/** Returns how many channels contribute to the loudness, and their summed power at unity gain. */
std::pair<size_t, double> loudnessChannels(Layout layout, size_t numChannels);

/** Returns the power gain of a response for pink noise, K-weighted (ITU-R BS.1770) from 20 Hz to 20
    kHz at every sample rate. It is 1 for a unit impulse in mono, in both channels of stereo, in LL
    and RR of true stereo, in two speakers of a surround layout, or in the SN3D W of Ambisonics. */
double pinkLoudness(const Signal& response, Layout layout);

/** Levelling never makes the direct sound louder than the input by more than this. A higher limit
    brings the reverberation of drier rooms up to level, with a louder direct sound. */
inline constexpr double maxLevelledDirectDb = 18;

/** The gain that brings a room's reverberation to a pinkLoudness() of 1. A response that is nearly
    all direct sound, such as a cabinet's, stays quieter, to keep to that limit. */
double levellingGain(double reverberantLoudness, double directLoudness);
} // namespace tailfit
