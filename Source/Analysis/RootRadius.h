#pragma once

#include <optional>
#include <span>

namespace tailfit
{
/** The median of -ln |z| over the roots z of the polynomial whose coefficients are the samples,
    the first being the highest power's. Empty if there are too few, or if it is not above 0. */
std::optional<double> medianRootDecay(std::span<const float> samples);

/** T60 from the radius at which a response's roots cluster (Kelly and Boland, eq. 13). It reads
    the response from its onset to 10 dB above its noise. Empty unless what follows the direct
    sound falls by 20 dB. */
std::optional<double> rootT60Seconds(std::span<const float> response, double sampleRate);
} // namespace tailfit
