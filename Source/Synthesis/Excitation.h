#pragma once

#include "Model/RoomModel.h"

#include <cstdint>

namespace tailfit
{
/** White noise of variance 1 that starts as Badeau's Poisson image sources and merges into Gaussian
    noise by the mixing time. It starts leadSeconds before the onset. A longer one starts with the
    same samples. */
std::vector<float> drawExcitation(const EarlyModel& early, double sampleRate, size_t numSamples,
                                  uint64_t seed, size_t channel);
} // namespace tailfit
