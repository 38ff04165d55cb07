#include "Fit/Subband/DecayPrior.h"

namespace tailfit
{
namespace
{
// Values are natural logarithms of ratios, for neighbouring third octaves at 500 Hz. They were
// tuned together for the least error of octave T30 and EDT on the rooms of
// docs/reference/accuracy.md, each as it is, with noise added, and cut short.

constexpr double referenceHz = 500;

/** The bend is the log ratio of the durations of two successive steps. A band's modes differ in
    decay rate and the slow ones last, so its mean is positive. That falls to 0 by the last step. */
constexpr double meanBend = 0.034;
constexpr double bendScale = 0.36;
constexpr double bendChangeScale = 0.82;

/** The first steps hold the early reflections, and their scales are wider by up to this factor. */
constexpr double earlyWidening = 1.4;
constexpr double earlyWideningSteps = 1.8;

/** Scales of the change from one band to the next, of a step's duration and of the bend. */
constexpr double durationAcrossBands = 0.49;
constexpr double bendAcrossBands = 0.086;

/** A low band has fewer modes, and is less regular. Means and scales go as these negative powers
    of frequency. */
constexpr double meanBendExponent = 0.32;
constexpr double scaleExponent = 0.067;

/** Air absorption shortens each band against the one below, by this much at 8 kHz and above. */
constexpr double airShortening = 0.14;
constexpr double airHz = 8000;

/** Scales of a channel's difference from its reference, and of the change in that difference. */
constexpr double durationFromReference = 0.25;
constexpr double bendFromReference = 0.53;
constexpr double differenceAcrossBands = 0.056;

constexpr double decayFreedom = 2.8;

/** Loudspeakers and recorders have steep band limits, so levels are only loosely tied. */
constexpr NormalEquations::StudentT levelAcrossBands{1.2, 2};

/** The noise may fall a little through the file, and neighbouring bands differ in that by the
    given fraction of its scale. Its level is loosely tied across bands too. */
constexpr double noiseFallScale = 0.2;
constexpr double noiseFallAcrossBands = 0.35;
constexpr double noiseFallFreedom = 30;
constexpr double noiseAcrossBands = 1.2;

/** A file is faded to hide its noise, and the fade may start gently, long before it can be found.
    The noise of such a file may fall further, and more so at low frequencies, where rumble is
    common. Set so that faded rumble in a stairwell is not taken for a decay. */
constexpr double fadedNoiseFallScale = 1.4;
constexpr double fadedNoiseExponent = 0.5;

/** Files are usually trimmed or faded after the room has died away. A decay time longer than these
    factors on the file's length, or on the decay of the middle bands if that is longer, is
    therefore unlikely. The strict one holds in a faded file, and where the air absorbs. Lower
    factors shorten rooms that really were cut early, and higher ones let noise pass for a slow
    decay. */
constexpr double longestDecay = 3;
constexpr double strictLongestDecay = 1.2;
constexpr double longestDecayScale = 0.2;
constexpr double middleLowHz = 400, middleHighHz = 2000;

/** Noise could have had any level, and nearly all of those would not show in a file that ends
    early. This is the cost of noise that does show, which it starts to do at the given fraction of
    the last cell's power. It keeps the bend of a cut decay from being taken for noise. */
constexpr double visibleNoiseCost = 2;
constexpr double visibleNoiseCostIfFaded = 1;
constexpr double visibleNoiseFraction = 0.2;

/** Few measurements have less than this range in a band, and each neper less has this cost. */
constexpr double usualRangeDb = 30;
constexpr double lowRangeCost = 0.43;

/** A fade often hides rumble. Where one was undone, those two costs therefore vanish below about
    this frequency. A higher one takes the slow end of a room's middle bands for noise. */
constexpr double restoredRumbleHz = 400;

/** The noise may then fall a little further, since the fade is not known exactly. Rumble may fall
    much further, but not rise, since a second, gentle fade may lie under the first, and the bass
    has a limit on its decay like that of a faded file. Set so that such rumble is not taken for a
    decay, which shortens the bass of some rooms with two slopes. */
constexpr double restoredNoiseFallScale = 0.3, restoredRumbleFallScale = 2;
constexpr double restoredLongestBassDecay = 1.5;

/** Keeps hidden noise finite, and has no other effect. */
constexpr NormalEquations::StudentT noiseFromLastCell{10, 30};

/** The offset of 100 Hz allows for the lowest bands, which are evenly spaced. */
double lowFrequencyFactor(const PowerCells& band, double exponent)
{
    return std::pow(referenceHz / (band.centreHz + 100), exponent);
}

/** A random walk's scale grows as the root of the distance, here in third octaves. */
double walkFactor(const PowerCells& below, const PowerCells& band)
{
    return std::sqrt(std::max(3 * std::log2((band.centreHz + 100) / (below.centreHz + 100)), 0.5));
}

std::array<double, PiecewiseDecay::numSteps> wideningOfSteps()
{
    std::array<double, PiecewiseDecay::numSteps> factors{};
    for (size_t k = 0; k < factors.size(); ++k)
        factors[k] = 1 + earlyWidening * std::exp(-static_cast<double>(k) / earlyWideningSteps);
    return factors;
}

/** What is expected of a band's noise, given how the file ends. */
struct NoisePrior
{
    double visibleCost, rangeCost, fallScale;
};

NoisePrior noisePriorOf(const PowerCells& band)
{
    if (band.isFaded())
        return {visibleNoiseCostIfFaded, 0,
                fadedNoiseFallScale * lowFrequencyFactor(band, fadedNoiseExponent)};
    if (!band.isRestored)
        return {visibleNoiseCost, lowRangeCost, noiseFallScale};

    const auto share = 1 - 1 / (1 + square(square(band.centreHz / restoredRumbleHz)));
    return {share * visibleNoiseCost, share * lowRangeCost,
            std::lerp(restoredRumbleFallScale, restoredNoiseFallScale, share)};
}

void addLevelPriors(NormalEquations& equations, std::span<const PiecewiseDecay> decays,
                    std::span<const PowerCells> bands)
{
    constexpr auto power = PiecewiseDecay::logPower, noise = PiecewiseDecay::logNoise,
                   fall = PiecewiseDecay::noiseFall;
    for (size_t b = 0; b < decays.size(); ++b)
    {
        const auto& decay = decays[b];
        const auto excess = decay[noise] - std::log(bands[b].powers.back());
        const auto [visibleCost, rangeCost, fallScale] = noisePriorOf(bands[b]);
        const auto visibility = 1 / (1 + visibleNoiseFraction * std::exp(-excess));
        const auto loudness =
            std::exp(decay[noise]) * dbToPower(usualRangeDb) / std::ranges::max(bands[b].powers);
        const auto slope = visibleCost * visibility * (1 - visibility);
        equations.cost += visibleCost * visibility + rangeCost * std::log1p(loudness);
        equations.gradients[b][noise] += slope + rangeCost * loudness / (1 + loudness);
        equations.diagonalBlocks[b](noise, noise) +=
            slope + rangeCost * loudness / square(1 + loudness);

        equations.addPrior({{b, noise, 1}}, excess, noiseFromLastCell);
        equations.addPrior(
            {{b, fall, 1}}, decay[fall],
            {decay[fall] < 0 && bands[b].isRestored ? restoredNoiseFallScale : fallScale,
             noiseFallFreedom});
        if (b == 0)
            continue;

        const auto& below = decays[b - 1];
        equations.addPrior({{b, power, 1}, {b - 1, power, -1}}, decay[power] - below[power],
                           levelAcrossBands);
        equations.addPrior({{b, noise, 1}, {b - 1, noise, -1}}, decay[noise] - below[noise],
                           {noiseAcrossBands * walkFactor(bands[b - 1], bands[b]), decayFreedom});
        equations.addPrior(
            {{b, fall, 1}, {b - 1, fall, -1}}, decay[fall] - below[fall],
            {noiseFallAcrossBands * fallScale * walkFactor(bands[b - 1], bands[b]), decayFreedom});
    }
}

double longestDecayOf(const PowerCells& band)
{
    if (band.isFaded() || band.centreHz > airHz)
        return strictLongestDecay;
    return band.isRestored && band.centreHz < restoredRumbleHz ? restoredLongestBassDecay
                                                               : longestDecay;
}

void addLengthPrior(NormalEquations& equations, std::span<const PiecewiseDecay> decays,
                    std::span<const PowerCells> bands)
{
    const auto seconds = bands.back().edges.back();
    double fallSumDb = 0, count = 0;
    for (const auto& band : bands)
        if (band.centreHz > middleLowHz && band.centreHz < middleHighHz)
        {
            fallSumDb += powerToDb(std::ranges::max(band.powers) / band.powers.back());
            count += 1;
        }

    const auto middleT60Seconds = 60 * seconds * count / std::max(fallSumDb, 1.0);
    const auto stepSeconds = PiecewiseDecay::stepDb / 60 *
                             std::max(seconds + bands.back().fadeSeconds, middleT60Seconds);
    for (size_t b = 0; b < decays.size(); ++b)
    {
        const auto longest = std::log(stepSeconds * longestDecayOf(bands[b]));
        for (int k = 0; k < PiecewiseDecay::numSteps; ++k)
            if (decays[b][k] > longest)
                equations.addPrior({{b, k, 1}}, decays[b][k] - longest,
                                   {longestDecayScale, noiseFallFreedom});
    }
}
} // namespace

void addRoomPrior(NormalEquations& equations, std::span<const PiecewiseDecay> decays,
                  std::span<const PowerCells> bands)
{
    addLevelPriors(equations, decays, bands);
    addLengthPrior(equations, decays, bands);

    constexpr auto numSteps = PiecewiseDecay::numSteps;
    const auto widening = wideningOfSteps();
    for (size_t b = 0; b < decays.size(); ++b)
    {
        const auto low = b > 0 ? b - 1 : b;
        const auto &decay = decays[b], &below = decays[low];
        const auto bend = meanBend * lowFrequencyFactor(bands[b], meanBendExponent);
        const auto irregularity = lowFrequencyFactor(bands[b], scaleExponent);
        const auto walk = walkFactor(bands[low], bands[b]);
        const auto air = airShortening * std::min(bands[b].centreHz / airHz, 1.0);

        for (int k = 0; k < PiecewiseDecay::numSteps; ++k)
        {
            const auto spread = [&](double scale)
            {
                return NormalEquations::StudentT{
                    scale * irregularity * widening[static_cast<size_t>(k)], decayFreedom};
            };
            if (b > 0)
                equations.addPrior({{b, k, 1}, {low, k, -1}}, decay[k] - below[k] + air,
                                   spread(durationAcrossBands * walk));
            if (k + 1 == PiecewiseDecay::numSteps)
                continue;

            const auto ownBend = decay[k + 1] - decay[k];
            equations.addPrior({{b, k + 1, 1}, {b, k, -1}},
                               ownBend - bend * (numSteps - k) / numSteps, spread(bendScale));
            if (k > 0)
                equations.addPrior({{b, k + 1, 1}, {b, k, -2}, {b, k - 1, 1}},
                                   ownBend - (decay[k] - decay[k - 1]), spread(bendChangeScale));
            if (b > 0)
                equations.addPrior({{b, k + 1, 1}, {b, k, -1}, {low, k + 1, -1}, {low, k, 1}},
                                   ownBend - (below[k + 1] - below[k]),
                                   spread(bendAcrossBands * walk));
        }
    }
}

void addReferencePrior(NormalEquations& equations, std::span<const PiecewiseDecay> decays,
                       std::span<const PowerCells> bands, std::span<const PiecewiseDecay> reference)
{
    addLevelPriors(equations, decays, bands);
    addLengthPrior(equations, decays, bands);

    const auto widening = wideningOfSteps();
    const auto difference = [&](size_t b, int k) { return decays[b][k] - reference[b][k]; };
    for (size_t b = 0; b < decays.size(); ++b)
    {
        const auto irregularity = lowFrequencyFactor(bands[b], scaleExponent);
        const auto walk = walkFactor(bands[b > 0 ? b - 1 : b], bands[b]);
        for (int k = 0; k < PiecewiseDecay::numSteps; ++k)
        {
            const auto spread = [&](double scale)
            {
                return NormalEquations::StudentT{
                    scale * irregularity * widening[static_cast<size_t>(k)], decayFreedom};
            };
            equations.addPrior({{b, k, 1}}, difference(b, k), spread(durationFromReference));
            if (k + 1 < PiecewiseDecay::numSteps)
                equations.addPrior({{b, k + 1, 1}, {b, k, -1}},
                                   difference(b, k + 1) - difference(b, k),
                                   spread(bendFromReference));
            if (b > 0)
                equations.addPrior({{b, k, 1}, {b - 1, k, -1}},
                                   difference(b, k) - difference(b - 1, k),
                                   spread(differenceAcrossBands * walk));
        }
    }
}
} // namespace tailfit
