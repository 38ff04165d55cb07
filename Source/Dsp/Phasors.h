#pragma once

#include "Dsp/Fft.h"

#include <algorithm>
#include <array>
#include <span>

namespace tailfit
{
/** Sets value n to exp(i (firstRadians + n stepRadians)), correctly rounded or nearly so. */
inline void fillWithPhasors(std::span<Complex> values, double firstRadians, double stepRadians)
{
    // One block is computed once and then turned, so that no product waits for another.
    constexpr size_t blockSize = 32;
    std::array<double, blockSize> reals{}, imags{};
    const auto step = std::polar(1.0, stepRadians);
    std::complex<double> blockStep = 1;
    for (size_t n = 0; n < blockSize; ++n, blockStep *= step)
    {
        reals[n] = blockStep.real();
        imags[n] = blockStep.imag();
    }

    auto turn = std::polar(1.0, firstRadians);
    for (size_t first = 0; first < values.size(); first += blockSize, turn *= blockStep)
    {
        auto* parts = reinterpret_cast<float*>(&values[first]);
        for (size_t n = 0; n < std::min(blockSize, values.size() - first); ++n)
        {
            parts[2 * n] = static_cast<float>(turn.real() * reals[n] - turn.imag() * imags[n]);
            parts[2 * n + 1] = static_cast<float>(turn.real() * imags[n] + turn.imag() * reals[n]);
        }
    }
}
} // namespace tailfit
