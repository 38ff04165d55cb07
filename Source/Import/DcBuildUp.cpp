#include "Import/DcBuildUp.h"

#include "Analysis/Onset.h"
#include "Dsp/Maths.h"
#include "Dsp/Statistics.h"

#include <numeric>

namespace tailfit
{
namespace
{
/** The high-pass takes 0.04 dB from the lowest octave. From 10 to 20 Hz, the clarity of a simulated
    room is the same within 0.01 dB. */
constexpr double buildUpCutoffHz = 10;

/** The hump is followed by the means of blocks of this length, after the first two. */
constexpr double buildUpBlockSeconds = 0.025;
constexpr size_t numEarlyBlocks = 2;

/** The hump matters if it varies by this share of the late sound's energy, or 0.2 dB of clarity. */
constexpr double minBuildUpShare = 0.05;

/** This share of it has the sign of the early sound. Rumble has both signs, and the undershoot of a
    microphone's high-pass has the other. */
constexpr double minOneSidedShare = 0.95;

/** With less late sound than this, the slow tail is that of an equaliser. */
constexpr double minLateSoundDb = -40;

double meanOfSamples(std::span<const float> samples)
{
    return std::reduce(samples.begin(), samples.end(), 0.0, std::plus<double>()) /
           std::max(static_cast<double>(samples.size()), 1.0);
}

bool buildsUpDc(std::span<const float> samples, size_t blockSize)
{
    double earlySum = 0, earlyEnergy = 0, lateEnergy = 0;
    double sum = 0, sumOfSquared = 0, signedSum = 0, count = 0;
    for (size_t n = 0; (n + 1) * blockSize <= samples.size(); ++n)
    {
        const auto block = samples.subspan(n * blockSize, blockSize);
        const auto mean = meanOfSamples(block);
        const auto power = sumOfSquares(block) / static_cast<double>(blockSize) - square(mean);
        if (n < numEarlyBlocks)
        {
            earlySum += mean;
            earlyEnergy += power;
            continue;
        }
        lateEnergy += power;
        sum += mean;
        sumOfSquared += square(mean);
        signedSum += std::copysign(square(mean), mean * earlySum);
        count += 1;
    }

    // A constant offset has one sign too, but does not vary.
    return lateEnergy > earlyEnergy * dbToPower(minLateSoundDb) &&
           signedSum > minOneSidedShare * sumOfSquared &&
           sumOfSquared - square(sum) / count > minBuildUpShare * lateEnergy;
}

/** A second-order Butterworth high-pass, as a state-variable filter that starts from an offset. */
void removeInfrasound(std::span<float> samples, double sampleRate, double offset)
{
    const auto step = 2 * std::sin(pi * buildUpCutoffHz / sampleRate);
    double low = offset, band = 0;
    for (auto& sample : samples)
    {
        low += step * band;
        const auto high = sample - low - std::numbers::sqrt2 * band;
        band += step * high + 1e-30; // The offset avoids denormals.
        sample = static_cast<float>(high);
    }
}
} // namespace

bool removeDcBuildUp(Signal& response)
{
    const auto onset = findOnset(response);
    const auto blockSize = std::max<size_t>(toSamples(buildUpBlockSeconds, response.sampleRate), 1);
    if (std::ranges::none_of(response.channels, [&](std::span<const float> channel)
                             { return buildsUpDc(channel.subspan(onset), blockSize); }))
        return false;

    for (auto& channel : response.channels)
        removeInfrasound(channel, response.sampleRate,
                         meanOfSamples(std::span(channel).first(onset / 2)));
    return true;
}
} // namespace tailfit
