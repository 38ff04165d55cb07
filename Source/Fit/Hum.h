#pragma once

#include <optional>
#include <span>

namespace tailfit
{
/** Finds steady tones at multiples of 50 or 60 Hz near the end of a response, and subtracts them
    from all of it. Unlike noise, hum can be taken out exactly, which uncovers the decay below it.
    Returns the frequency of the strongest tone, if there was one. */
std::optional<double> removeHum(std::span<float> samples, double sampleRate);
} // namespace tailfit
