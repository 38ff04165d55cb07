#include "Fit/Hum.h"

#include "Dsp/Fft.h"
#include "Dsp/Maths.h"
#include "Dsp/Selection.h"

#include <array>
#include <bit>
#include <vector>

namespace tailfit
{
namespace
{
/** Above this the harmonics of a drifting mains frequency are too broad to subtract. */
constexpr double highestHumHz = 1000;

/** Hum is looked for at a rate down to this. What folds onto it is then 30 dB down or more. */
constexpr double lowestHumSearchRate = 10000;

/** The floor around a tone is read this far to each side, which stops short of the next harmonic.
 */
constexpr double humFloorHalfWidthHz = 45;

/** A tone is measured in two stretches at the file's end, each of a length in this range. It is
    steady if its level in them differs by less than steadyToneDb. */
constexpr double shortestHumSeconds = 0.08, longestHumSeconds = 1;

/** A larger tolerance would subtract slowly decaying modes, and a smaller one misses hum in
    noise. */
constexpr double steadyToneDb = 2;

/** How far the mains may be from its nominal frequency, as a ratio. A wider range also takes in
    more of the room's own modes. */
constexpr double mainsTolerance = 0.004;

/** A tone's power over the lower third of the bins around it. Noise gets there once in 10^8. */
constexpr float humProminence = 50;

/** Applies Welch's window squared, which is close to Hann's and cheaper. Its mean is 8/15. */
void applyHumWindow(std::span<const float> samples, float* windowed)
{
    const auto length = static_cast<int>(samples.size());
    const auto step = 1 / static_cast<float>(length);
    for (int n = 0; n < length; ++n)
        windowed[n] =
            samples[n] * square(1 - square(static_cast<float>(2 * n + 1 - length) * step));
}

/** The complex amplitude of a tone in a stretch, with its phase at sample 0. */
std::complex<double> toneIn(std::span<const float> samples, size_t first, size_t length,
                            double radians)
{
    constexpr size_t blockSize = 64;
    std::vector<float> windowed((length + blockSize - 1) / blockSize * blockSize);
    applyHumWindow(samples.subspan(first, length), windowed.data());

    // The blocks are summed first, each turned by the tone's phase at its start.
    std::array<double, blockSize> reals{}, imags{};
    auto wave = std::polar(1.0, -radians * static_cast<double>(first));
    const auto blockStep = std::polar(1.0, -radians * blockSize);
    for (size_t start = 0; start < length; start += blockSize, wave *= blockStep)
        for (size_t n = 0; n < blockSize; ++n)
        {
            reals[n] += wave.real() * windowed[start + n];
            imags[n] += wave.imag() * windowed[start + n];
        }

    const auto step = std::polar(1.0, -radians);
    std::complex<double> sum;
    for (auto n = blockSize; n-- > 0;)
        sum = sum * step + std::complex(reals[n], imags[n]);
    return sum * (2 * 15.0 / 8 / static_cast<double>(length));
}

/** Filters with a binomial kernel and drops every second sample. Both ends must be near silence. */
AlignedVector<float> atHalfRate(const AlignedVector<float>& samples)
{
    AlignedVector<float> halved(samples.size() / 2 - 1);
    for (size_t n = 0; n < halved.size(); ++n)
        halved[n] =
            (samples[2 * n] + samples[2 * n + 3] + 3 * (samples[2 * n + 1] + samples[2 * n + 2])) /
            8;
    return halved;
}

/** The frequencies of spectral peaks that stand out near multiples of a mains frequency. */
std::vector<double> humCandidatesHz(std::span<const float> stretch, double sampleRate)
{
    AlignedVector<float> padded(stretch.size());
    applyHumWindow(stretch, padded.data());
    auto size = std::bit_ceil(3 * stretch.size() / 2);
    for (; sampleRate >= 2 * lowestHumSearchRate; sampleRate /= 2, size /= 2)
        padded = atHalfRate(padded);
    padded.resize(size);
    const RealFft fft(size);
    AlignedVector<Complex> bins(fft.numBins());
    fft.forward(padded.data(), bins.data());

    const auto binHz = sampleRate / static_cast<double>(fft.size());
    std::vector<float> powers(std::min(toSamples(2 * highestHumHz, 1 / binHz), bins.size()));
    std::transform(bins.begin(), bins.begin() + std::ssize(powers), powers.begin(),
                   squaredMagnitude);
    const auto binAt = [&](double hz)
    { return powers.begin() + static_cast<ptrdiff_t>(toSamples(hz, 1 / binHz)); };

    std::vector<double> found;
    for (int hz = 50; hz <= highestHumHz; hz += 10)
    {
        if (hz % 50 != 0 && hz % 60 != 0)
            continue;

        const auto peak = std::max_element(binAt(hz * (1 - mainsTolerance)),
                                           binAt(hz * (1 + mainsTolerance)) + 1);
        const std::span around(binAt(hz - humFloorHalfWidthHz), binAt(hz + humFloorHalfWidthHz));
        if (*peak > humProminence * nthSmallestOfNoise(around, around.size() / 3))
            found.push_back(binHz * static_cast<double>(peak - powers.begin()));
    }
    return found;
}
} // namespace

std::optional<double> removeHum(std::span<float> samples, double sampleRate)
{
    const auto half = std::min(samples.size() / 4, toSamples(longestHumSeconds, sampleRate));
    if (half < toSamples(shortestHumSeconds, sampleRate))
        return std::nullopt;

    const auto first = samples.size() - 2 * half;
    std::optional<double> strongestHz;
    double strongest = 0;
    for (const auto hz : humCandidatesHz(samples.subspan(first), sampleRate))
    {
        // A mode of the room would fall from one half to the next. The change of phase gives the
        // exact frequency.
        auto radians = twoPi * hz / sampleRate;
        const auto change =
            toneIn(samples, first + half, half, radians) / toneIn(samples, first, half, radians);
        if (!(std::abs(gainToDb(std::abs(change))) < steadyToneDb))
            continue;
        radians += std::arg(change) / static_cast<double>(half);

        const auto nearestTen = 10 * std::round(radians / twoPi * sampleRate / 10);
        if (std::abs(radians / twoPi * sampleRate / nearestTen - 1) > 2 * mainsTolerance)
            continue;

        auto wave = toneIn(samples, first, 2 * half, radians);
        if (std::abs(wave) > strongest)
        {
            strongest = std::abs(wave);
            strongestHz = nearestTen;
        }
        const auto step = std::polar(1.0, radians);
        for (auto& sample : samples)
        {
            sample -= static_cast<float>(wave.real());
            wave *= step;
        }
    }
    return strongestHz;
}
} // namespace tailfit
