#include "Capture/SweepShape.h"

#include "Capture/Clipping.h"
#include "Dsp/Maths.h"
#include "Dsp/Statistics.h"
#include "Dsp/WindowedFft.h"

#include <bit>
#include <numeric>

namespace tailfit
{
namespace
{
/** A frame is tonal if this fraction of its energy lies near its spectral peak. A higher fraction
    misses noisy or distorted sweeps, and a lower one admits more music. */
constexpr double tonalFrameFraction = 0.8;

/** A sweep has at least this many tonal frames. */
constexpr size_t minTonalFrames = 16;

/** A sweep moves in one direction this many times as often as in the other. A smaller majority
    would admit tunes. */
constexpr size_t sweepDirectionMajority = 6;

struct SweepFrame
{
    double seconds, energy;
    size_t peakBin;
    bool tonal;
};

/** Analyses evenly spaced frames, and returns those within 30 dB of the loudest. */
std::vector<SweepFrame> loudSweepFrames(std::span<const float> samples, double sampleRate)
{
    constexpr size_t numFrames = 128;
    const auto size = std::clamp<size_t>(std::bit_floor(samples.size() / 64), 64, 8192);
    if (samples.size() < 4 * size)
        return {};

    WindowedFft fft(hannWindow<double>(size));
    AlignedVector<Complex> bins;
    std::vector<double> power(fft.numBins());
    std::vector<SweepFrame> frames;
    double loudest = 0;

    for (size_t frame = 0; frame < numFrames; ++frame)
    {
        const auto start = frame * (samples.size() - size) / (numFrames - 1);
        fft.forward(samples, start, bins);
        for (size_t k = 0; k < bins.size(); ++k)
            power[k] = std::norm(std::complex<double>(bins[k]));

        const auto peak = std::max_element(power.begin(), power.end());
        const auto bin = peak - power.begin();
        const auto halfWidth = 3 + bin / 8;
        const auto nearby =
            std::accumulate(peak - std::min(halfWidth, bin),
                            peak + std::min(halfWidth + 1, power.end() - peak), 0.0);
        const auto energy = std::accumulate(power.begin(), power.end(), 0.0);
        frames.push_back({double(start) / sampleRate, energy, size_t(bin),
                          nearby > tonalFrameFraction * energy});
        loudest = std::max(loudest, energy);
    }
    std::erase_if(frames, [&](const auto& frame) { return frame.energy <= 1e-3 * loudest; });
    return frames;
}
} // namespace

std::optional<SweepShape> findSweepShape(std::span<const float> samples, double sampleRate)
{
    auto frames = loudSweepFrames(samples, sampleRate);
    const auto numLoud = frames.size();
    std::erase_if(frames, [](const auto& frame) { return !frame.tonal; });
    if (frames.size() < minTonalFrames || 2 * frames.size() < numLoud)
        return {};

    constexpr size_t stride = 6;
    std::vector<double> octavesPerSecond, levelStepsDb;
    size_t rises = 0, falls = 0;
    for (size_t i = stride; i < frames.size(); ++i)
    {
        const auto &before = frames[i - stride], &now = frames[i];
        rises += now.peakBin > before.peakBin ? 1 : 0;
        falls += now.peakBin < before.peakBin ? 1 : 0;
        levelStepsDb.push_back(std::abs(powerToDb(now.energy / frames[i - 1].energy)));
        if (std::min(before.peakBin, now.peakBin) >= 4)
            octavesPerSecond.push_back(std::log2(double(now.peakBin) / double(before.peakBin)) /
                                       (now.seconds - before.seconds));
    }

    const auto [lowest, highest] = std::ranges::minmax(frames, {}, &SweepFrame::peakBin);
    if (octavesPerSecond.empty() || highest.peakBin < 4 * lowest.peakBin ||
        std::max(rises, falls) < sweepDirectionMajority * std::min(rises, falls))
        return {};

    const auto speed = median(octavesPerSecond);
    if (speed == 0)
        return {};
    return SweepShape{1 / std::abs(speed), speed > 0, median(levelStepsDb)};
}

std::span<const float> withoutSilence(std::span<const float> samples)
{
    // The threshold is 60 dB below the peak, which is above 16-bit dither.
    const auto threshold = 1e-3f * highestMagnitude(samples);
    while (!samples.empty() && std::abs(samples.front()) <= threshold)
        samples = samples.subspan(1);
    while (!samples.empty() && std::abs(samples.back()) <= threshold)
        samples = samples.first(samples.size() - 1);
    return samples;
}
} // namespace tailfit
