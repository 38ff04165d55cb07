#include "Analysis/BandFilters.h"

#include "Analysis/Butterworth.h"
#include "Dsp/Bands.h"
#include "Dsp/Maths.h"
#include "Dsp/Statistics.h"

#include <array>
#include <complex>
#include <tuple>
#include <utility>

namespace tailfit
{
namespace
{
/** This fraction of a band may lie above the Nyquist frequency. A larger one reports more bands at
    low sample rates, each from less of its width. */
constexpr double maxBandFractionCutOff = 0.2;

/** The filters start this long before the first counted sample. A shorter time is faster, but
    leaves the start-up transient of the low bands in the result. */
constexpr double filterSettlingSeconds = 0.25;

/** Calls run() with the samples, a few at a time. In between it zeroes tiny filter states, which
    digital silence would turn into slow denormal numbers. */
template <typename Run>
void runFlushing(ResonatorCascades& filters, std::span<const float> samples, Run run)
{
    constexpr size_t samplesBetweenFlushes = 128;
    while (!samples.empty())
    {
        const auto chunk = samples.first(std::min(samples.size(), samplesBetweenFlushes));
        run(chunk);
        samples = samples.subspan(chunk.size());
        if (chunk.back() != 0)
            continue;
        for (auto& s : filters.sections)
            for (size_t lane = 0; lane < filters.numUsedLanes; ++lane)
                if (std::abs(s.y1[lane]) + std::abs(s.y2[lane]) + std::abs(s.input[lane]) < 1e-90)
                    s.y1[lane] = s.y2[lane] = s.input[lane] = 0;
    }
}

void addFilteredEnergies(ResonatorCascades& filters, std::span<const float> samples,
                         ResonatorCascades::Lanes& sums)
{
    runFlushing(filters, samples,
                [&](std::span<const float> chunk)
                { vectorLoops().addFilteredEnergies(filters, chunk, sums); });
}

/** Runs the first filter alone, with no latency. Returns the end of its output. */
float* runFirstFilter(ResonatorCascades& filters, std::span<const float> samples, float* output)
{
    // The states are copied, so that they stay in registers.
    auto& sections = filters.sections;
    std::array<double, numFilterSections> y1{}, y2{};
    for (size_t s = 0; s < numFilterSections; ++s)
        std::tie(y1[s], y2[s]) = std::pair(sections[s].y1[0], sections[s].y2[0]);
    for (const double x : samples)
    {
        auto input = filters.gain[0] * (x - filters.x2);
        filters.x2 = std::exchange(filters.x1, x);
        for (size_t s = 0; s < numFilterSections; ++s)
        {
            const auto y = (input + sections[s].a2[0] * y2[s]) + sections[s].a1[0] * y1[s];
            input = y - y2[s];
            y2[s] = std::exchange(y1[s], y);
        }
        *output++ = static_cast<float>(y1.back());
    }
    for (size_t s = 0; s < numFilterSections; ++s)
        std::tie(sections[s].y1[0], sections[s].y2[0]) = std::pair(y1[s], y2[s]);
    return output;
}

/** Calls visit with each block's samples. Edges are rounded one by one, so they never drift. */
template <typename Visit>
void forEachTimeBlock(std::span<const float> samples, double samplesPerBlock, Visit visit)
{
    auto edge = 0.5;
    for (size_t from = 0; from < samples.size();)
    {
        edge += samplesPerBlock;
        const auto to = std::min(samples.size(), static_cast<size_t>(edge));
        visit(samples.subspan(from, to - from));
        from = to;
    }
}

size_t mostBlocksIn(std::span<const float> samples, double samplesPerBlock)
{
    return toSamples(static_cast<double>(samples.size()), 1 / samplesPerBlock) + 2;
}

FilterBand bandAround(double centreHz, double octaves)
{
    return {centreHz * std::exp2(-octaves / 2), centreHz * std::exp2(octaves / 2)};
}

/** A band is kept if only a little of it is cut off, as with the 16 kHz octave at 44.1 kHz. */
bool fitsBelowNyquist(FilterBand band, double sampleRate)
{
    return band.highHz - maxBandFractionCutOff * band.widthHz() < sampleRate / 2;
}
} // namespace

FilterBand FilterBand::octave(double centreHz)
{
    return bandAround(centreHz, 1);
}

FilterBand FilterBand::third(double centreHz)
{
    return bandAround(centreHz, 1.0 / 3);
}

double FilterBand::centreHz() const
{
    return std::sqrt(lowHz * highHz);
}

double FilterBand::nominalHz() const
{
    constexpr std::array preferred{100, 125, 160, 200, 250, 315, 400, 500, 630, 800};
    const auto index = std::max(0L, 30 + std::lround(3 * std::log2(centreHz() / 1000)));
    const auto decade = index / 10;
    return preferred[static_cast<size_t>(index % 10)] * std::pow(10.0, decade) / 100;
}

double FilterBand::delaySeconds() const
{
    // The centre time of the prototype's impulse response, at a cutoff of half the width.
    return 3.0 / (pi * widthHz());
}

double FilterBand::ringingT60Seconds() const
{
    auto slowest = highHz;
    for (const auto pole : bandPassPoles(lowHz, highHz))
        slowest = std::min(slowest, -pole.real());
    return sixtyDecibels / (2 * twoPi * slowest);
}

std::vector<FilterBand> octaveBands(double sampleRate, double fromHz, double toHz)
{
    std::vector<FilterBand> bands;
    for (size_t octave = 0; octave < numOctaves; ++octave)
        if (const auto band = FilterBand::octave(octaveCentreHz(octave));
            band.highHz > fromHz && band.lowHz < toHz && fitsBelowNyquist(band, sampleRate))
            bands.push_back(band);
    return bands;
}

std::vector<FilterBand> thirdOctaveBands(double sampleRate)
{
    std::vector<FilterBand> bands;
    for (int third = -16; third <= 13; ++third)
        if (const auto band = FilterBand::third(1000 * std::exp2(third / 3.0));
            fitsBelowNyquist(band, sampleRate))
            bands.push_back(band);
    return bands;
}

std::vector<float> filterBand(std::span<const float> samples, double sampleRate, FilterBand band)
{
    std::vector<float> output(samples.size());
    auto* next = output.data();
    auto filter = butterworthFilters({&band, 1}, sampleRate);
    runFlushing(filter, samples,
                [&](std::span<const float> chunk) { next = runFirstFilter(filter, chunk, next); });
    return output;
}

BlockEnergies blockEnergies(std::span<const float> samples, double sampleRate, size_t start,
                            double stepSeconds)
{
    const auto counted = samples.subspan(std::min(start, samples.size()));
    const auto samplesPerBlock = stepSeconds * sampleRate;
    BlockEnergies result{stepSeconds, {}};
    result.energies.reserve(mostBlocksIn(counted, samplesPerBlock));
    forEachTimeBlock(counted, samplesPerBlock,
                     [&](std::span<const float> block)
                     { result.energies.push_back(sumOfSquares(block)); });
    return result;
}

std::vector<BlockEnergies> bandEnergies(std::span<const float> samples, double sampleRate,
                                        size_t start, std::span<const FilterBand> bands,
                                        double stepSeconds)
{
    constexpr auto numLanes = ResonatorCascades::numLanes;
    start = std::min(start, samples.size());
    constexpr std::array<float, ResonatorCascades::latency> silence{};
    const auto numSettling = std::min(start, toSamples(filterSettlingSeconds, sampleRate));
    const auto counted = samples.subspan(start);
    const auto samplesPerBlock = stepSeconds * sampleRate;

    std::vector<BlockEnergies> results(bands.size(), {stepSeconds, {}});
    for (auto& result : results)
        result.energies.resize(mostBlocksIn(counted, samplesPerBlock));

    for (size_t first = 0; first < bands.size(); first += numLanes)
    {
        const auto group = bands.subspan(first, std::min(numLanes, bands.size() - first));
        auto filters = butterworthFilters(group, sampleRate);

        // The filters are fed ahead by their latency, with silence after the last sample.
        auto ahead = samples.subspan(start - numSettling);
        const auto energiesOfNext = [&](size_t count)
        {
            const auto fed = ahead.first(std::min(count, ahead.size()));
            ahead = ahead.subspan(fed.size());
            ResonatorCascades::Lanes sums{};
            addFilteredEnergies(filters, fed, sums);
            addFilteredEnergies(filters, std::span(silence).first(count - fed.size()), sums);
            return sums;
        };
        energiesOfNext(numSettling + silence.size());
        const auto ofGroup = std::span(results).subspan(first, group.size());
        size_t numBlocks = 0;
        forEachTimeBlock(counted, samplesPerBlock,
                         [&](std::span<const float> block)
                         {
                             const auto sums = energiesOfNext(block.size());
                             for (size_t i = 0; i < group.size(); ++i)
                                 ofGroup[i].energies[numBlocks] = sums[i];
                             ++numBlocks;
                         });
        for (auto& result : ofGroup)
            result.energies.resize(numBlocks);
    }
    return results;
}
} // namespace tailfit
