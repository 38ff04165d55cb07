#include "Augment/AimedDraw.h"

#include "Analysis/EnergyDecay.h"
#include "Analysis/Onset.h"
#include "Dsp/Maths.h"
#include "Dsp/Statistics.h"
#include "Space/Channels.h"

#include <algorithm>
#include <numeric>

namespace tailfit
{
namespace
{
/** An exponential window corrects a draw's decay rate by at most this share. More would lift the
    response's end by over 15 dB, so the room is drawn again instead. */
constexpr double mostWindowShare = 0.17;
constexpr int mostWindowRounds = 10;
constexpr double closeEnoughMiss = 0.003;

/** A prototype that fails so many draws is simplified, and is so twice at most. */
constexpr int drawsPerPrototype = 5, mostDraws = 3 * drawsPerPrototype;

/** Analysis can take a slow tail in the bass, or the gap after the direct sound, for noise. A draw
    whose T30 it reads further than this from the truth would get a false label. */
constexpr double mostLabelError = 0.02;

/** Analysis finds the direct sound within this time, unless a reflection is 20 dB stronger. */
constexpr double mostOnsetErrorSeconds = 0.0005;

/** The reverberation fades in over this time, after that of the direct sound. */
constexpr double reverberationFadeSeconds = 0.001;

/** Any reverberation that counted as direct sound would put a floor under the direct ratio. */
void clearDirectTime(ResponseParts& parts, double sampleRate)
{
    for (size_t c = 0; c < parts.direct.numChannels(); ++c)
    {
        auto& samples = parts.reverberant.signal.channels[c];
        const auto first =
            findOnset(parts.direct.channels[c]) + toSamples(directSeconds, sampleRate);
        const auto end = first + toSamples(reverberationFadeSeconds, sampleRate);
        for (size_t n = 0; n < std::min(end, samples.size()); ++n)
            samples[n] *= static_cast<float>(square(sineRise(
                static_cast<double>(n), static_cast<double>(first), static_cast<double>(end))));
    }
}

/** Adds this share of the aim's decay rate. */
void applyWindow(std::span<float> samples, double share, const RoomAim& aim)
{
    const auto step = std::exp(-share * sixtyDecibels / 2 / aim.t30Seconds / aim.sampleRate);
    double gain = 1;
    for (auto& sample : samples)
    {
        sample *= static_cast<float>(gain);
        gain *= step;
    }
}

/** A draw has no noise, so Schroeder's integral over all of it gives the truth. */
std::optional<double> trueT30Seconds(std::span<const float> samples, double sampleRate)
{
    samples = samples.subspan(findOnset(samples));
    BlockEnergies blocks{1 / sampleRate, std::vector<double>(samples.size())};
    std::ranges::transform(samples, blocks.energies.begin(), [](double x) { return x * x; });
    const NoiseFloor none{.endBlock = samples.size(), .decayDbPerBlock = 1, .rangeDb = 100};
    return EnergyDecay(blocks, none).t30Seconds();
}

/** As Analysis measures a short response. Coarser blocks can place its noise floor elsewhere. */
std::optional<double> labelledT30Seconds(std::span<const float> samples, double sampleRate)
{
    const auto trimmed = withoutPaddingOrOffset(samples);
    const auto blocks =
        blockEnergies(trimmed, sampleRate, findOnset(trimmed), analysisStepSeconds / 4);
    const auto floor = findNoiseFloor(blocks, sampleRate / 2);
    return floor ? EnergyDecay(blocks, *floor).t30Seconds() : std::nullopt;
}

/** What brings a draw's first channel to its aim. */
struct Correction
{
    double windowShare = 0, directGain = 1;

    /** The corrected channel, and its true T30 or 0. */
    std::vector<float> samples;
    double t30Seconds = 0;

    /** The share of the wanted decay rate that is still lacking. */
    double miss(const RoomAim& aim) const
    {
        return t30Seconds > 0 ? 1 - aim.t30Seconds / t30Seconds : -1;
    }
};

Correction correctionWith(double windowShare, const ResponseParts& parts, const RoomAim& aim)
{
    const auto& direct = parts.direct.channels.front();
    auto samples = parts.reverberant.signal.channels.front();
    if (windowShare != 0)
        applyWindow(samples, windowShare, aim);
    const auto gain =
        std::sqrt(dbToPower(aim.directRatioDb) * sumOfSquares(samples) / sumOfSquares(direct));
    for (size_t n = 0; n < std::min(samples.size(), direct.size()); ++n)
        samples[n] += static_cast<float>(gain) * direct[n];
    const auto seconds = trueT30Seconds(samples, aim.sampleRate);
    return {windowShare, gain, std::move(samples), seconds.value_or(0)};
}

/** A single slope is met in one step. Where a slower one starts near -35 dB, T30 moves so steeply
    that a step overshoots, and the two sides are then bisected. */
Correction correctionFor(const ResponseParts& parts, const RoomAim& aim)
{
    auto tried = correctionWith(0, parts, aim);
    std::optional<double> tooSlow, tooFast;
    for (int round = 1; round < mostWindowRounds && std::abs(tried.miss(aim)) > closeEnoughMiss;
         ++round)
    {
        (tried.miss(aim) > 0 ? tooSlow : tooFast) = tried.windowShare;
        auto next = tried.windowShare + std::clamp(tried.miss(aim), -0.5, 0.5);
        if (tooSlow && tooFast && (round > 2 || next <= *tooSlow || next >= *tooFast))
            next = std::midpoint(*tooSlow, *tooFast);
        tried = correctionWith(next, parts, aim);
    }
    return tried;
}

bool getsTrueLabels(const Correction& correction, std::span<const float> direct, double sampleRate)
{
    const auto label = labelledT30Seconds(correction.samples, sampleRate);
    return label && std::abs(*label - correction.t30Seconds) <= mostLabelError * *label &&
           findOnset(correction.samples) <=
               findOnset(direct) + toSamples(mostOnsetErrorSeconds, sampleRate);
}
} // namespace

ResponseParts drawAimed(const RoomPrototype& prototype, const RoomAim& aim, bool correctsT30,
                        const Layout& layout, Random& random, const Progress& progress)
{
    Random ofRoom(random.bits());
    const ResponseTarget target{.layout = layout,
                                .sampleRate = aim.sampleRate,
                                .conditioned = false,
                                .seedOffset = random.bits()};
    std::optional<RoomPrototype> simpler;
    auto modelAim = aim;
    for (int count = 1;; ++count)
    {
        const auto room = variedRoom(simpler ? *simpler : prototype, modelAim, ofRoom);
        PickupCache cache;
        auto parts = render({.room = borrow(room), .target = target}, cache, progress);
        clearDirectTime(parts, aim.sampleRate);

        const auto correction =
            correctsT30 ? correctionFor(parts, aim) : correctionWith(0, parts, aim);
        const auto isGood =
            (!correctsT30 || std::abs(correction.miss(aim)) <= closeEnoughMiss) &&
            getsTrueLabels(correction, parts.direct.channels.front(), aim.sampleRate);
        if (count == mostDraws || (isGood && std::abs(correction.windowShare) <= mostWindowShare))
        {
            for (auto& channel : parts.reverberant.signal.channels)
                applyWindow(channel, correction.windowShare, aim);
            for (auto& channel : parts.direct.channels)
                scaleGain(channel, correction.directGain);
            return parts;
        }

        // A room that needs too steep a window is stretched. Any other makes way for a new one.
        if (count % drawsPerPrototype == 0)
        {
            simpler = withPlainDecay(prototype, simpler ? 0 : 0.5);
            modelAim = aim;
        }
        else if (isGood)
            modelAim.t30Seconds /= std::clamp(1 + correction.windowShare, 0.5, 2.0);
        else
            ofRoom = Random(random.bits());
    }
}
} // namespace tailfit
