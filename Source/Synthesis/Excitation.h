#pragma once

#include "Model/RoomModel.h"

#include <cstdint>

namespace tailfit
{
/** Returns white noise of variance 1 that begins as a Poisson process of image sources, after
    Badeau, and becomes Gaussian by the mixing time. It starts leadSeconds before the onset. The
    first samples do not depend on the length. */
std::vector<float> drawExcitation(const EarlyModel& early, double sampleRate, size_t numSamples,
                                  uint64_t seed, size_t channel);

/** The two parts of that noise. The first is the share of its power that is Gaussian at a time
    after the onset. The second is the image sources that make up the rest, from the onset on. */
double diffuseFractionAt(const EarlyModel& early, double seconds);
std::vector<float> drawImageSources(const EarlyModel& early, double sampleRate, size_t numSamples,
                                    uint64_t seed, size_t channel);
} // namespace tailfit
