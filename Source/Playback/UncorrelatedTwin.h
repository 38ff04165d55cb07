#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace tailfit
{
/** Returns noise that has a response's power at each time and frequency, and no correlation with
    it there. So every mix of the two decays as the response does, and has an exact coherence. */
std::vector<float> uncorrelatedTwin(std::span<const float> response, double sampleRate,
                                    uint64_t seed);
} // namespace tailfit
