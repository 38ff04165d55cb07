#include "Match/Background/FineSpectrum.h"

#include "Dsp/BandPowers.h"

#include <numeric>

namespace tailfit
{
namespace
{
/** Higher bands hold many harmonics. */
constexpr double highestFineHz = 4000;

/** Each bin is transformed again along so many frames, under a Hann window. */
constexpr size_t stepsPerFineBin = 4, numFineFrames = stepsPerFineBin * BandFrames::overlap;

/** Returns the summed power of one bin's frames at a pitch within that bin. */
double finePowerAt(std::span<const Complex> track, double pitchBins)
{
    std::array<Complex, numFineFrames> kernel;
    for (size_t t = 0; t < numFineFrames; ++t)
        kernel[t] = std::polar(hannAt(t, numFineFrames),
                               -twoPi * pitchBins * static_cast<double>(t) / BandFrames::overlap);

    double power = 0;
    for (size_t start = 0; start + numFineFrames <= track.size(); start += numFineFrames / 4)
    {
        Complex sum;
        for (size_t t = 0; t < numFineFrames; ++t)
            sum += multiply(kernel[t], track[start + t]);
        power += squaredMagnitude(sum);
    }
    return power / square(hannGainAt(pitchBins - std::round(pitchBins)));
}
} // namespace

FineSpectrum::FineSpectrum(const BandFrames& sound, const std::vector<bool>& isUsed)
    : binHz(sound.binHz / stepsPerFineBin)
{
    const auto numBins =
        std::min(sound.lowBins.front().size(), toSamples(highestFineHz, 1 / sound.binHz));
    std::vector<float> coarse(numBins);
    powers.resize(stepsPerFineBin * (numBins - 1));
    for (size_t step = 0, bin = 0; bin < numBins; ++bin)
    {
        std::vector<Complex> track(sound.lowBins.size() + 2 * numFineFrames);
        for (size_t t = 0; t < sound.lowBins.size(); ++t)
            if (isUsed[t])
            {
                track[numFineFrames + t] = sound.lowBins[t][bin];
                coarse[bin] += squaredMagnitude(sound.lowBins[t][bin]);
            }
        for (; step < std::min(stepsPerFineBin * bin + stepsPerFineBin / 2, powers.size()); ++step)
            powers[step] =
                static_cast<float>(finePowerAt(track, static_cast<double>(step) / stepsPerFineBin));
    }

    while (bandEdgeHz(numBands + 1) < binHz * static_cast<double>(powers.size()))
        ++numBands;
    const auto totalOf = [](const auto& values)
    { return std::accumulate(values.begin(), values.end(), 1e-100); };
    const auto scale = totalOf(coarse) / totalOf(powers);
    const auto blurred = sumInBands(coarse, sound.binHz, numBands);
    leakageCorrections = sumInBands(powers, binHz, numBands);
    for (size_t b = 0; b < numBands; ++b)
        leakageCorrections[b] = blurred[b] > 0 ? leakageCorrections[b] * scale / blurred[b] : 1;
}
} // namespace tailfit
