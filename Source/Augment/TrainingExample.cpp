#include "Augment/TrainingExample.h"

#include "Analysis/Onset.h"
#include "Augment/AimedDraw.h"
#include "Dsp/Fft.h"
#include "Dsp/Statistics.h"
#include "Space/Channels.h"
#include "Space/Directions.h"

#include <bit>
#include <fmt/format.h>

namespace tailfit
{
namespace
{
constexpr Range allowedT60Seconds{0.1, 10}, allowedRatioDb{-20, 25};

/** Where no range is given, the standard deviations about a prototype's own values. That of the
    decay time is of its natural logarithm. */
constexpr double ownT60Spread = 0.2, ownRatioSpreadDb = 3;

/** The direct sound's time of flight, from 0.5 to 5 m. Without it, any two responses would
    correlate by their direct sounds. */
constexpr Range flightSeconds{0.0015, 0.015};

/** An early target fades out over this time, which is centred on its end. */
constexpr double earlyFadeSeconds = 0.004;

void checkRange(std::string_view name, const Range& range, const Range& allowed,
                std::string_view unit)
{
    if (!(allowed[0] <= range[0] && range[0] <= range[1] && range[1] <= allowed[1]))
        throw Error(fmt::format("{} must rise, and lie from {} to {} {}, not ({}, {})", name,
                                allowed[0], allowed[1], unit, range[0], range[1]));
}

double drawnFrom(const Range& range, Random& random)
{
    return random.uniform(range[0], range[1]);
}

/** Decay times are heard by their ratios, and a uniform choice would leave short ones far apart. */
double drawnByRatio(const Range& range, Random& random)
{
    return range[0] * std::pow(range[1] / range[0], random.uniform());
}

/** A room whose own decay time is an octave from the wanted one is half as likely. A cathedral
    that is shrunk to a booth is not like a real booth. */
size_t choosePrototype(std::span<const RoomPrototype> prototypes, std::optional<double> t60Seconds,
                       Random& random)
{
    std::vector<double> sums;
    sums.reserve(prototypes.size());
    double sum = 0;
    for (const auto& prototype : prototypes)
    {
        const auto octaves = t60Seconds ? std::log2(*t60Seconds / prototype.t30Seconds) : 0;
        sums.push_back(sum += 1 / (1 + square(octaves)));
    }
    return static_cast<size_t>(std::ranges::lower_bound(sums, sum * random.uniform()) -
                               sums.begin());
}

void addScaled(std::span<float> sum, std::span<const float> samples, double gain)
{
    for (size_t n = 0; n < std::min(sum.size(), samples.size()); ++n)
        sum[n] += static_cast<float>(gain) * samples[n];
}

std::vector<float> earlyPartOf(std::vector<float> samples, size_t onset, double seconds,
                               double sampleRate)
{
    const auto first = onset + toSamples(seconds - earlyFadeSeconds / 2, sampleRate);
    const auto end = onset + toSamples(seconds + earlyFadeSeconds / 2, sampleRate);
    for (auto n = first; n < samples.size(); ++n)
        samples[n] *= static_cast<float>(
            1 - square(sineRise(static_cast<double>(n), static_cast<double>(first),
                                static_cast<double>(end))));
    return samples;
}

void assemble(TrainingExample& example, ResponseParts parts, size_t delay, double earlySeconds)
{
    auto& response = example.response = std::move(parts.reverberant.signal);
    auto& target = example.target = std::move(parts.direct);
    for (size_t c = 0; c < response.numChannels(); ++c)
    {
        auto& samples = response.channels[c];
        auto& wanted = target.channels[c];
        addScaled(samples, wanted, 1);
        if (earlySeconds > 0)
            wanted = earlyPartOf(samples, findOnset(wanted), earlySeconds, response.sampleRate);
        wanted.resize(samples.size());
    }

    const auto gain = 1 / std::sqrt(sumOfSquares(response.channels.front()));
    for (auto* signal : {&response, &target})
        for (auto& channel : signal->channels)
        {
            scaleGain(channel, gain);
            channel.insert(channel.begin(), delay, 0);
        }
}
} // namespace

void checkRanges(const TrainingRanges& ranges)
{
    checkRange("t60", ranges.t60Seconds.value_or(allowedT60Seconds), allowedT60Seconds, "s");
    checkRange("drr", ranges.directRatioDb.value_or(allowedRatioDb), allowedRatioDb, "dB");
    checkRange("azimuth", ranges.azimuthDegrees, {-360, 360}, "degrees");
    checkRange("elevation", ranges.elevationDegrees, {-90, 90}, "degrees");
    if (ranges.earlySeconds != 0 && !(ranges.earlySeconds >= 0.005 && ranges.earlySeconds <= 1))
        throw Error(
            fmt::format("early must be 0, or from 0.005 to 1 s, not {}", ranges.earlySeconds));
}

TrainingExample drawExample(std::span<const RoomPrototype> prototypes, const TrainingRanges& ranges,
                            uint64_t seed, const Progress& progress)
{
    Random random(seed);
    const auto t60 =
        ranges.t60Seconds ? std::optional(drawnByRatio(*ranges.t60Seconds, random)) : std::nullopt;
    TrainingExample example{.prototype = choosePrototype(prototypes, t60, random),
                            .azimuthDegrees = drawnFrom(ranges.azimuthDegrees, random),
                            .elevationDegrees = drawnFrom(ranges.elevationDegrees, random)};

    const auto& prototype = prototypes[example.prototype];
    const auto ownT60 = prototype.t30Seconds * std::exp(ownT60Spread * random.gaussian());
    const auto ownRatioDb =
        prototype.directRatioDb + ownRatioSpreadDb * random.gaussian() -
        powerToDb(stretchByAbsorption(t60.value_or(ownT60) / prototype.t30Seconds));
    const RoomAim aim{ranges.sampleRate,
                      t60.value_or(std::clamp(ownT60, allowedT60Seconds[0], allowedT60Seconds[1])),
                      ranges.directRatioDb
                          ? drawnFrom(*ranges.directRatioDb, random)
                          : std::clamp(ownRatioDb, allowedRatioDb[0], allowedRatioDb[1]),
                      directionAt(example.azimuthDegrees, example.elevationDegrees)};

    const auto delay = toSamples(drawnFrom(flightSeconds, random), ranges.sampleRate);
    assemble(example, drawAimed(prototype, aim, t60.has_value(), ranges.layout, random, progress),
             delay, ranges.earlySeconds);
    return example;
}

Signal convolved(std::span<const float> sound, const Signal& response, const Progress& progress)
{
    if (sound.empty())
        return Signal::silence(response.sampleRate, response.numChannels(), 0);

    // Overlap-add, with a size that many lengths share, so that few plans are made.
    const auto length = std::min(response.numSamples(), sound.size());
    const RealFft fft(std::bit_ceil(2 * length + 64));
    const auto hop = fft.size() - length;
    AlignedVector<float> samples(fft.size());
    const auto spectrumOf = [&](std::span<const float> part)
    {
        AlignedVector<Complex> bins(fft.numBins());
        std::fill(std::ranges::copy(part, samples.begin()).out, samples.end(), 0.0f);
        fft.forward(samples.data(), bins.data());
        return bins;
    };

    std::vector<AlignedVector<Complex>> filters;
    filters.reserve(response.numChannels());
    for (const auto& channel : response.channels)
        filters.push_back(spectrumOf(std::span(channel).first(length)));

    auto wet = Signal::silence(response.sampleRate, response.numChannels(), sound.size());
    AlignedVector<Complex> product(fft.numBins());
    for (size_t start = 0; start < sound.size(); start += hop)
    {
        progress.report(static_cast<double>(start) / static_cast<double>(sound.size()),
                        "Rendering");
        const auto block = spectrumOf(sound.subspan(start, std::min(hop, sound.size() - start)));
        for (size_t c = 0; c < filters.size(); ++c)
        {
            std::ranges::transform(block, filters[c], product.begin(), multiply);
            fft.inverse(product.data(), samples.data());
            addScaled(std::span(wet.channels[c]).subspan(start), samples,
                      1 / static_cast<double>(fft.size()));
        }
    }
    return wet;
}
} // namespace tailfit
