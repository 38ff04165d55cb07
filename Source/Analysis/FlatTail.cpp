#include "Analysis/FlatTail.h"

#include "Analysis/EnergyDecay.h"
#include "Dsp/FlatTopFilter.h"
#include "Dsp/LineFit.h"
#include "Dsp/Maths.h"
#include "Dsp/Selection.h"
#include "Dsp/Statistics.h"
#include "Model/Response.h"

#include <bit>

namespace tailfit
{
namespace
{
/** The lowest band covers the two octaves below this, since each alone has too few cycles. */
constexpr double firstTailEdgeHz = 62.5 * std::numbers::sqrt2;

/** The skirts reach this far below and above a band, as factors on its edges. */
constexpr double tailSkirtBelow = 0.6, tailSkirtAbove = 1.2;

/** No band ends above this fraction of the sample rate, so that its skirt still fits. */
constexpr double highestTailEdgeOverRate = 0.5 / tailSkirtAbove;

/** A tail starts at this share of the time at which it ends, or at the latest start. An earlier
    start gives a longer tail, but lets in more of the early reflections. */
constexpr double tailStartShare = 0.2, latestTailStartSeconds = 0.1;

/** A tail's duration times its bandwidth must reach this. */
constexpr double fewestTailFreedoms = 6;

constexpr double tailBlockSeconds = 0.004;

/** Longer frames resolve closer tones, but dilute a tone that lasts for only a part of the tail. */
constexpr double longestTailFrameSeconds = 0.8;

/** The level that is divided out is measured this many times in a frame. More often follows a bent
    decay better, but also flattens the beating of close tones. */
constexpr double levelBlocksPerFrame = 8;

/** The floor is the median in each of a few parts of a band, which each hold at least this many
    independent values. No more than mostFloorSamples bins of a part are looked at. Smaller parts
    follow the band's colour better, but give a noisier floor. */
constexpr double fewestFloorFreedoms = 40;
constexpr size_t mostFloorParts = 6, mostFloorSamples = 128;

/** Returns the logarithm of the amplitude in each of equal blocks, smoothed over three. */
std::vector<double> smoothLogLevels(const Subband& subband, TailSpan span, size_t numBlocks)
{
    const auto width = (span.endSeconds - span.startSeconds) / static_cast<double>(numBlocks);
    auto levels = subband.energies(evenEdges(span.startSeconds, width, numBlocks));
    const auto least = 1e-12 * *std::max_element(levels.begin(), levels.end()) + 1e-60;
    for (auto& level : levels)
        level = std::log((level + least) / width) / 2;

    auto smooth = levels;
    for (size_t k = 1; k + 1 < numBlocks; ++k)
        smooth[k] = (levels[k - 1] + 2 * levels[k] + levels[k + 1]) / 4;
    return smooth;
}

/** A Tukey window that is flat for half of its length, scaled to an energy of 1. */
std::vector<float> tailWindow(size_t size)
{
    std::vector window(size, 1.0f);
    const auto ramp = size / 4;
    for (size_t n = 0; n < ramp; ++n)
    {
        const auto x = (static_cast<float>(n) + 0.5f) / static_cast<float>(ramp);
        window[n] = window[size - 1 - n] = x * x * (3 - 2 * x);
    }

    const auto scale = static_cast<float>(1 / std::sqrt(sumOfSquares(window)));
    for (auto& weight : window)
        weight *= scale;
    return window;
}

/** Fills in the mean that noise would have at each bin, from the medians of equal parts. */
void estimateFloors(std::span<const float> powers, size_t numParts, std::span<float> floors)
{
    const auto partSize = powers.size() / numParts;
    std::vector<float> means, part;
    for (size_t p = 0; p < numParts; ++p)
    {
        part.clear();
        for (size_t k = 0; k < partSize; k += 1 + partSize / mostFloorSamples)
            part.push_back(powers[p * partSize + k]);
        means.push_back(nthSmallestOfNoise(part, part.size() / 2) / std::numbers::ln2_v<float> +
                        1e-20f);
    }

    std::fill(floors.begin(), floors.end(), means.back());
    std::fill_n(floors.begin(), partSize / 2, means.front());
    for (size_t p = 0; p + 1 < numParts; ++p)
    {
        const auto step =
            std::pow<double>(means[p + 1] / means[p], 1 / static_cast<double>(partSize));
        double floor = means[p];
        constexpr size_t stride = 32;
        const auto ramp = floors.subspan(p * partSize + partSize / 2, partSize);
        const auto lead = std::min(partSize, stride);
        for (auto& value : ramp.first(lead))
            value = static_cast<float>(floor *= step);

        // The rest follows from what lies further back, so that it vectorises.
        const auto leap = static_cast<float>(floor / means[p]);
        for (size_t k = stride; k < partSize; ++k)
            ramp[k] = ramp[k - stride] * leap;
    }
}
} // namespace

std::vector<TailBand> makeTailBank(const PaddedFft& paddedFft, double highestHz)
{
    highestHz = std::min(highestHz, highestTailEdgeOverRate * paddedFft.sampleRate());
    std::vector<TailBand> bank;
    const auto scratch = std::make_shared<BandScratch>();
    for (auto lowHz = firstTailEdgeHz / 4; tailSkirtAbove * lowHz < highestHz;
         lowHz = bank.back().highHz)
    {
        const auto highHz = std::min(std::max(2 * lowHz, firstTailEdgeHz), highestHz);
        bank.push_back({makeFlatTopFilter(paddedFft, {tailSkirtBelow * lowHz, lowHz},
                                          {highHz, tailSkirtAbove * highHz}, scratch),
                        lowHz, highHz});
    }
    return bank;
}

std::vector<double> evenEdges(double startSeconds, double stepSeconds, size_t numCells)
{
    std::vector<double> edges(numCells + 1);
    for (size_t k = 0; k < edges.size(); ++k)
        edges[k] = startSeconds + stepSeconds * static_cast<double>(k);
    return edges;
}

std::optional<TailSpan> findTailSpan(const TailBand& band, const Subband& subband,
                                     double responseSeconds, double depthDb, double marginDb)
{
    const auto edges = evenEdges(directSeconds, tailBlockSeconds,
                                 static_cast<size_t>(responseSeconds / tailBlockSeconds));
    const BlockEnergies blocks{tailBlockSeconds, subband.energies(edges)};
    const auto floor = findNoiseFloor(blocks, band.filter.bandwidthHz());
    if (!floor)
        return std::nullopt;

    const auto missingDb = marginDb - powerToDb(floor->endEnergy / (floor->noiseEnergy + 1e-300));
    const auto clearBlocks =
        static_cast<double>(floor->endBlock) - std::max(missingDb, 0.0) / floor->decayDbPerBlock;
    const EnergyDecay decay(blocks, *floor);
    const auto least = decay.totalEnergy() * dbToPower(-depthDb);
    size_t end = 0;
    while (static_cast<double>(end + 1) < clearBlocks &&
           decay.energyAfter(tailBlockSeconds * static_cast<double>(end)) > least)
        ++end;

    const TailSpan span{std::min(tailStartShare * edges[end], latestTailStartSeconds), edges[end]};
    if ((span.endSeconds - span.startSeconds) * (band.highHz - band.lowHz) < fewestTailFreedoms ||
        end < static_cast<size_t>(levelBlocksPerFrame))
        return std::nullopt;
    return span;
}

FlatTail::FlatTail(const TailBand& tailBand, const Subband& subband, TailSpan span)
    : band(&tailBand), sampleRate(subband.sampleRate)
{
    const auto first = subband.indexOf(span.startSeconds);
    firstSeconds = subband.firstSeconds + static_cast<double>(first) / sampleRate;
    samples.resize(subband.indexOf(span.endSeconds) - first);
    gains.resize(samples.size());

    const auto seconds = static_cast<double>(samples.size()) / sampleRate;
    const auto levels =
        smoothLogLevels(subband, span, toSamples(seconds / frameSeconds(), levelBlocksPerFrame));
    const auto blockSize = static_cast<double>(samples.size()) / static_cast<double>(levels.size());

    // The gain is exponential between the middles of blocks, and continues so at both ends.
    size_t n = 0;
    for (size_t k = 0; k + 1 < levels.size(); ++k)
    {
        const auto middle = (static_cast<double>(k) + 0.5) * blockSize;
        const auto end = k + 2 < levels.size() ? toSamples(middle + blockSize, 1) : samples.size();
        const auto fall = (levels[k] - levels[k + 1]) / blockSize, step = std::exp(fall);
        for (auto gain = std::exp(fall * (static_cast<double>(n) - middle) - levels[k]); n < end;
             ++n, gain *= step)
        {
            gains[n] = static_cast<float>(gain);
            samples[n] = subband.samples[first + n] * gains[n];
        }
    }

    LineFit line;
    for (size_t k = 0; k < levels.size(); ++k)
        line.add(static_cast<double>(k) * blockSize, levels[k]);
    decayPerSample = -line.slope();
}

double FlatTail::frameSeconds() const
{
    return std::min(static_cast<double>(samples.size()) / sampleRate, longestTailFrameSeconds);
}

double FlatTail::criticalRatio(double hz) const
{
    // A tone is just heard at about a third of the noise power in one auditory filter, whose
    // equivalent rectangular bandwidth this is.
    const auto auditoryBandwidthHz = 24.7 * (1 + 0.00437 * hz);
    return auditoryBandwidthHz / 3 * frameSeconds();
}

std::vector<TailBin> FlatTail::spectrum() const
{
    const auto window = tailWindow(std::min(toSamples(frameSeconds(), sampleRate), samples.size()));
    const ComplexFft fft(std::bit_ceil(3 * window.size() / 2));
    const auto binHz = sampleRate / static_cast<double>(fft.size());
    const auto first = toSamples(band->lowHz - band->filter.lowestHz(), 1 / binHz);
    const auto count =
        std::min(toSamples(band->highHz - band->lowHz, 1 / binHz) + 1, fft.size() - first);

    const auto numParts = std::clamp<size_t>(
        static_cast<size_t>((band->highHz - band->lowHz) * frameSeconds() / fewestFloorFreedoms), 1,
        mostFloorParts);
    const auto slack = samples.size() - window.size();
    const auto numHops = (4 * slack + window.size()) / (2 * window.size());
    AlignedVector<Complex> padded(fft.size()), bins(fft.size());
    std::vector<float> powers(count), floors(count), prominences(count), peakFloors(count);
    for (size_t frame = 0; frame <= numHops; ++frame)
    {
        const auto start = numHops > 0 ? slack * frame / numHops : slack / 2;
        for (size_t n = 0; n < window.size(); ++n)
            padded[n] = samples[start + n] * window[n];
        fft.forward(padded.data(), bins.data());
        for (size_t k = 0; k < count; ++k)
            powers[k] = squaredMagnitude(bins[first + k]);

        estimateFloors(powers, numParts, floors);

        // Noise would make a branch unpredictable.
        for (size_t k = 0; k < count; ++k)
        {
            const auto prominence = powers[k] / floors[k];
            const auto floor = floors[k], earlierFloor = peakFloors[k];
            peakFloors[k] = prominence >= prominences[k] ? floor : earlierFloor;
            prominences[k] = std::max(prominences[k], prominence);
        }
    }

    const auto lowestHz = band->filter.lowestHz();
    std::vector<TailBin> result(count);
    for (int k = 0, offset = static_cast<int>(first); k < std::ssize(result); ++k)
        result[k] = {lowestHz + binHz * (offset + k), prominences[k], peakFloors[k]};
    return result;
}
} // namespace tailfit
