#include "Match/LongTermSpectrum.h"

#include "Dsp/Maths.h"
#include "Dsp/WindowedFft.h"

#include <bit>
#include <numeric>

namespace tailfit
{
namespace
{
/** Longer frames resolve the lowest octaves better, but fewer of them fit into the pauses that show
    the noise. */
constexpr double spectrumFrameSeconds = 0.06;

/** The noise is the power that this fraction of the frames lie below, and takes away no more than
    the given share of an octave's power. With a higher fraction, quiet sound is subtracted as
    noise. */
constexpr double quietFrameFraction = 0.1, maxNoiseShare = 0.9;

constexpr double lowestOctaveDb = -100;
} // namespace

void LongTermSpectrum::add(const Signal& segment)
{
    const auto frameSize = std::bit_ceil(toSamples(spectrumFrameSeconds, segment.sampleRate));
    const auto size = static_cast<double>(frameSize);
    WindowedFft fft(hannWindow<float>(frameSize, 1 / size));

    std::array<size_t, numOctaves + 1> edges{};
    for (size_t edge = 0; edge < edges.size(); ++edge)
        edges[edge] = std::min(
            toSamples(octaveCentreHz(edge) / std::numbers::sqrt2, size / segment.sampleRate),
            fft.numBins());

    AlignedVector<Complex> bins;
    std::array<std::vector<double>, numOctaves> powers;
    for (size_t start = 0; start + fft.size() <= segment.numSamples(); start += fft.size())
    {
        for (auto& octave : powers)
            octave.push_back(0);
        for (const auto& channel : segment.channels)
        {
            fft.forward(channel, start, bins);
            for (size_t octave = 0; octave < numOctaves; ++octave)
                for (auto k = edges[octave]; k < edges[octave + 1]; ++k)
                    powers[octave].back() += squaredMagnitude(bins[k]);
        }
    }

    for (size_t octave = 0; octave < numOctaves && !powers[octave].empty(); ++octave)
    {
        auto& frames = powers[octave];
        const auto count = static_cast<double>(frames.size());
        const auto quiet = frames.begin() + static_cast<ptrdiff_t>(quietFrameFraction * count);
        std::nth_element(frames.begin(), quiet, frames.end());
        const auto sum = std::accumulate(frames.begin(), frames.end(), 0.0);
        energies[octave] += sum - std::min(*quiet * count, maxNoiseShare * sum);
    }
}

std::vector<double> LongTermSpectrum::levelsDb() const
{
    std::vector<double> levels;
    if (const auto sum = std::accumulate(energies.begin(), energies.end(), 0.0); sum > 0)
        for (const auto energy : energies)
            levels.push_back(std::max(powerToDb(energy / sum), lowestOctaveDb));
    return levels;
}
} // namespace tailfit
