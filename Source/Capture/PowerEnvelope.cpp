#include "Capture/PowerEnvelope.h"

#include "Dsp/Maths.h"

namespace tailfit
{
namespace
{
/** The noise floor is averaged over this many blocks. The lowest such mean is taken, so fewer
    blocks read too low, and more need a longer stretch without sound. */
constexpr size_t levelSmoothingBlocks = 5;

/** A block holds signal if its power is this many times that of the noise. A lower ratio counts
    peaks of the noise, and a higher one loses the end of a tail. */
constexpr double aboveNoiseRatio = 3;
} // namespace

PowerEnvelope::PowerEnvelope(std::span<const float> samples, double sampleRate)
    : blockSize(toSamples(0.02, sampleRate)), powers(samples.size() / blockSize + 1)
{
    const auto step = 1 - std::exp(-twoPi * 200 / sampleRate);
    double firstLow = 0, secondLow = 0;
    for (size_t n = 0; n < samples.size(); ++n)
    {
        firstLow += step * (samples[n] - firstLow);
        secondLow += step * (samples[n] - firstLow - secondLow);
        powers[n / blockSize] += square(samples[n] - firstLow - secondLow);
    }
}

size_t PowerEnvelope::blockAt(size_t position) const
{
    return std::min(position / blockSize, powers.size() - 1);
}

double PowerEnvelope::smoothedAt(size_t block) const
{
    const auto end = std::min(block + levelSmoothingBlocks, powers.size());
    double sum = 0;
    for (auto i = block; i < end; ++i)
        sum += powers[i];
    return sum / static_cast<double>(end - block);
}

size_t PowerEnvelope::loudestPosition() const
{
    return blockSize * static_cast<size_t>(std::ranges::max_element(powers) - powers.begin());
}

double PowerEnvelope::loudestPower() const
{
    return std::ranges::max(powers);
}

std::vector<size_t> PowerEnvelope::peaksAbove(double power, size_t distance) const
{
    std::vector<size_t> peaks;
    auto left = powers;
    const auto radius = distance / blockSize;
    for (auto top = std::ranges::max_element(left); *top > power;
         top = std::ranges::max_element(left))
    {
        const auto block = static_cast<size_t>(top - left.begin());
        peaks.push_back(block * blockSize);
        std::fill(left.data() + block - std::min(block, radius),
                  left.data() + std::min(left.size(), block + radius + 1), 0.0);
    }
    return peaks;
}

double PowerEnvelope::floorPower(size_t from, size_t to) const
{
    auto lowest = smoothedAt(blockAt(from));
    for (auto block = blockAt(from); block + levelSmoothingBlocks <= blockAt(to); ++block)
        lowest = std::min(lowest, smoothedAt(block));
    return std::max({lowest, 1e-12 * loudestPower(), 1e-200});
}

size_t PowerEnvelope::firstAbove(double power, size_t from) const
{
    auto block = blockAt(from);
    while (block < powers.size() && powers[block] <= power)
        ++block;
    return block * blockSize;
}

size_t PowerEnvelope::firstBelow(double power, size_t from) const
{
    auto block = blockAt(from);
    while (block < powers.size() && smoothedAt(block) >= power)
        ++block;
    return block * blockSize;
}

double PowerEnvelope::energyOver(double noisePower, size_t from, size_t to) const
{
    double sum = 0;
    for (auto block = blockAt(from); block < blockAt(to); ++block)
        if (powers[block] > aboveNoiseRatio * noisePower)
            sum += powers[block] - noisePower;
    return sum;
}
} // namespace tailfit
