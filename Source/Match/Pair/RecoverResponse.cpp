#include "Match/Pair/RecoverResponse.h"

#include "Dsp/Maths.h"
#include "Dsp/Statistics.h"
#include "Match/Blind/BlindEstimate.h"
#include "Match/Pair/Alignment.h"
#include "Match/Pair/PreparePair.h"

namespace tailfit
{
namespace
{
/** More overlap averages out more noise, but takes longer to solve. */
constexpr double shortestOverlapSeconds = 1, longestOverlapSeconds = 30;

/** The response is solved for this multiple of the longest decay time, within limits. A shorter
    response leaves the tail unexplained, and a longer one adds unknowns that hold only noise. */
constexpr double responseOverT60 = 1.5, shortestResponseSeconds = 1, longestSolvedSeconds = 15;

using GuessOrigin = BandRecovery::GuessOrigin;

/** A band that the pair does not determine gets this share of its neighbour's power. */
constexpr double continuedPowerShare = 0.7;

/** The bands at the top take two thirds of a round's time, and start from a good guess. */
constexpr int maxRefinements = 5, maxWideRefinements = 2;
constexpr double lowestWideBandHz = 8000;

/** A rough solution lengthens the response to no more than this multiple of the blind decay time.
 */
constexpr double maxT60OverGuess = 3;

/** A direct sound, with its filtering, is over in this time. */
constexpr double longestFilterSeconds = 0.008;

/** An arrival starts this long before its peak. What comes earlier is empty below this share. */
constexpr double arrivalSkirtSeconds = 0.0005, maxEmptyLeadShare = 0.005;

/** A smaller drift is taken to be none: absolutely, and in standard deviations. Lower limits would
    resample takes that share a clock. */
constexpr double leastDrift = 1e-7, leastDriftDeviations = 4;

/** Bands are half an octave wide, or 60 Hz. The first reaches below 0 Hz. */
std::vector<RecoveryBand> recoveryBands(double sampleRate)
{
    const auto topHz = std::min(sampleRate / 2, 22000.0);
    std::vector<RecoveryBand> bands{{-30, 57}, {57, 117}, {117, 177}};
    while (bands.back().highHz < 0.85 * topHz)
        bands.push_back({bands.back().highHz, bands.back().highHz * std::numbers::sqrt2});
    bands.back().highHz = topHz;
    return bands;
}

DecayPrior priorFromEstimate(const RoomEstimate& estimate, double hz)
{
    const auto band = estimateAt(estimate, hz);
    const auto t60 = band.t30Seconds.value;
    return {dbToPower(band.directRatioDb.value), {{{sixtyDecibels / t60, t60}, {}}}};
}

/** Solves roughly where the ear and the clock are keenest. Returns the drift that is left, and its
    standard deviation. */
std::array<double, 2> measureDrift(const PairSpectra& pair, const RoomEstimate& guess,
                                   double& t60Seconds)
{
    std::array<double, 2> sums{0, 1};
    for (const auto lowHz : {700.0, 1400.0, 2800.0})
    {
        BandRecovery band(pair, {lowHz, 1.4 * lowHz}, priorFromEstimate(guess, lowHz),
                          GuessOrigin::blind);
        band.refine();
        band.refine();
        const auto evidence = band.driftEvidence();
        sums = {sums[0] + evidence[0], sums[1] + evidence[1]};
        if (band.isExcited())
            t60Seconds = std::max(
                t60Seconds, std::min(band.prior.decaySeconds(),
                                     maxT60OverGuess * estimateAt(guess, lowHz).t30Seconds.value));
    }
    return {sums[0] / sums[1], 1 / std::sqrt(sums[1])};
}

/** Returns the power of the dry take through part of a response. Frequencies that the take lacks do
    not count, because the response is a guess there. */
double powerThrough(const RealFft& fft, std::span<const float> part, const ComplexSamples& dry)
{
    const auto bins = paddedSpectrum(fft, part);
    double power = 1e-300;
    for (size_t k = 0; k < bins.size(); ++k)
        power += double{squaredMagnitude(bins[k])} * squaredMagnitude(dry[k]);
    return power;
}

/** Silences the lead unless the pair shows sound in it, since a guess there would hide the onset.
    Returns the share of the power that comes after the direct sound. */
double cleanLead(std::span<float> response, double rate, const RealFft& fft,
                 const ComplexSamples& dry)
{
    const auto whole = powerThrough(fft, response, dry);
    const auto leadEnd = recoveredLeadSeconds - arrivalSkirtSeconds;
    const auto lead = response.first(toSamples(leadEnd, rate));
    if (powerThrough(fft, lead, dry) < maxEmptyLeadShare * whole)
        for (size_t n = 0; n < lead.size(); ++n)
            lead[n] *= static_cast<float>(
                sineRise(static_cast<double>(n) / rate, leadEnd - arrivalSkirtSeconds, leadEnd));

    const auto firstLate = toSamples(recoveredLeadSeconds + longestFilterSeconds, rate);
    return powerThrough(fft, response.subspan(firstLate), dry) / whole;
}

/** Returns the share of the wet take's power that is no plain copy of the dry take. */
double uncopiedShare(const AlignedTakes& takes)
{
    const auto dry =
        shiftedPart(takes.dry, takes.dryLeadSeconds, takes.wet.size(), takes.sampleRate);
    return 1 - square(innerProduct(takes.wet, dry)) /
                   (sumOfSquares(takes.wet) * sumOfSquares(dry) + 1e-300);
}

class PairRecovery
{
public:
    PairRecovery(const Signal& wholeWet, std::span<const float> wholeDry, double drySeconds,
                 const RoomEstimate& estimate)
        : guess(estimate), dry(wholeDry)
    {
        const auto lag =
            TakeCorrelation(monoAt(wholeWet, matchRate), dry, matchRate).coarseLagSeconds();
        if (!lag)
            throw UninformativePair({FindingCode::pairNotAligned});

        for (const auto& band : guess.bands)
            t60Seconds = std::max(t60Seconds, band.t30Seconds.value);
        startSeconds = std::max(*lag, 0.0);
        const auto overlap = std::min(wholeWet.seconds(), *lag + drySeconds) - startSeconds;
        if (overlap < shortestOverlapSeconds)
            throw UninformativePair({FindingCode::pairBarelyOverlaps});

        // The wet take's tail after the dry take's end is of use too.
        const auto rate = wholeWet.sampleRate;
        const auto seconds =
            std::min(overlap + std::min(responseSeconds(), overlap / 2), longestOverlapSeconds);
        wet = excerptOf(wholeWet, toSamples(startSeconds, rate),
                        std::min(toSamples(startSeconds + seconds, rate), wholeWet.numSamples()));
        monoWet = {matchRate, {monoAt(wet, matchRate)}};
        dryLeadSeconds = startSeconds - *lag;
    }

    void findClockDrift(const Progress& progress)
    {
        const auto& samples = monoWet.channels.front();
        const auto searched = searchClockDrift(
            samples, shiftedPart(dry, dryLeadSeconds, samples.size(), matchRate), matchRate);
        const auto sharpness = alignFor(0);
        drift = alignFor(searched) > sharpness ? searched : 0;

        double deviation = 0;
        for (auto round = 0; round < 4; ++round)
        {
            progress.report(round / 4.0, "Aligning");
            alignFor(drift);
            const auto pair = transformPair(
                {steadyWet.channels.front(), dry, matchRate, dryLeadSeconds, isInverted},
                responseSeconds(), 0);
            const auto measured = measureDrift(pair, guess, t60Seconds);
            drift += measured[0];
            deviation = measured[1];
            if (std::abs(measured[0]) < std::max(3 * leastDrift, leastDriftDeviations * deviation))
                break;
        }
        if (std::abs(drift) < std::max(leastDrift, leastDriftDeviations * deviation))
            drift = 0;
        alignFor(drift);
    }

    /** Takes the dry take again, at the wet take's rate. */
    RecoveredResponse recover(std::span<const float> fullDry, const Progress& progress) &&
    {
        const auto rate = wet.sampleRate;
        auto steady = withoutDrift(std::move(wet), drift);
        auto peak = 1e-30f;
        for (const auto& channel : steady.channels)
            for (const auto sample : channel)
                peak = std::max(peak, std::abs(sample));

        RecoveredResponse result{
            {rate, {}}, startSeconds - dryLeadSeconds, drift, steady.seconds()};
        const auto count = static_cast<double>(steady.numChannels());
        double mostUncopied = 0;
        for (size_t c = 0; c < steady.numChannels(); ++c)
        {
            for (auto& sample : steady.channels[c])
                sample /= peak;
            const AlignedTakes takes{steady.channels[c], fullDry, rate, dryLeadSeconds, isInverted};
            mostUncopied = std::max(mostUncopied, uncopiedShare(takes));
            recoverChannel(transformPair(takes, responseSeconds(), c), result,
                           progress.part(c / count, (c + 1) / count));
        }

        // In a copy no band has a decay to find, and the guess that fills in is no room.
        result.reverberantShare = std::min(result.reverberantShare, mostUncopied);
        return result;
    }

private:
    double responseSeconds() const
    {
        return std::clamp(responseOverT60 * t60Seconds, shortestResponseSeconds,
                          longestSolvedSeconds);
    }

    /** Takes a drift out of the wet take, finds its first arrival, and returns its sharpness. */
    double alignFor(double assumedDrift)
    {
        steadyWet = withoutDrift(monoWet, assumedDrift);
        const auto& samples = steadyWet.channels.front();
        const auto arrival =
            TakeCorrelation(samples, shiftedPart(dry, dryLeadSeconds, samples.size(), matchRate),
                            matchRate)
                .firstArrivalNear(0);
        dryLeadSeconds -= arrival.lagSeconds;
        isInverted = arrival.isInverted;
        return arrival.sharpness;
    }

    /** Works outwards from the loudest band, and each band's result is the guess for the next. The
        figures in the result are those of the channel that is explained best. */
    void recoverChannel(const PairSpectra& pair, RecoveredResponse& result,
                        const Progress& progress) const
    {
        const auto rate = result.response.sampleRate;
        const auto bands = recoveryBands(rate);
        const auto first = loudestBand(pair, bands);
        ComplexSamples spectrum(pair.wet.size());
        std::vector<DecayPrior> priors(bands.size());
        double wetPower = 0, noisePower = 0, lowestHz = rate, highestHz = 0;
        for (size_t step = 0; step < bands.size(); ++step)
        {
            progress.report(static_cast<double>(step) / static_cast<double>(bands.size()),
                            "Deconvolving");
            const auto b = step <= first ? first - step : step;
            const auto from = b < first ? b + 1 : (b == first + 1 ? first : b - 1);
            const auto blindOf = [&](size_t i)
            { return priorFromEstimate(guess, bands[i].highHz / 1.2); };
            const auto bandGuess =
                step == 0 ? blindOf(b)
                          : priors[from].scaled(continuedPowerShare,
                                                blindOf(b).slopes[0].t60Seconds /
                                                    blindOf(from).slopes[0].t60Seconds);
            BandRecovery band(pair, bands[b], bandGuess,
                              step == 0 ? GuessOrigin::blind : GuessOrigin::neighbour);
            const auto numRounds =
                bands[b].lowHz < lowestWideBandHz ? maxRefinements : maxWideRefinements;
            for (auto round = 0; round < numRounds; ++round)
                if (band.refine())
                    break;

            if (band.isExcited())
            {
                lowestHz = std::min(lowestHz, std::max(bands[b].lowHz, 0.0));
                highestHz = std::max(highestHz, bands[b].highHz);
            }
            else
                band.fallBackOnGuess();
            band.addResponseTo(spectrum);
            priors[b] = band.prior;
            wetPower += bands[b].lowHz > 100 ? band.wetPower : 0;
            noisePower += bands[b].lowHz > 100 ? band.noisePower : 0;
        }

        if (const auto explained = 1 - noisePower / wetPower; explained > result.explainedShare)
        {
            result.explainedShare = explained;
            result.t60Seconds = priors[first].decaySeconds();
            result.lowestHz = lowestHz;
            result.highestHz = highestHz;
        }

        const RealFft fft(2 * (spectrum.size() - 1));
        AlignedVector<float> samples(fft.size());
        fft.inverse(spectrum.data(), samples.data());
        std::rotate(samples.begin(),
                    samples.end() - static_cast<ptrdiff_t>(toSamples(recoveredLeadSeconds, rate)),
                    samples.end());
        auto& response = result.response.channels.emplace_back(
            toSamples(recoveredLeadSeconds + pair.responseSeconds, rate));
        for (size_t n = 0; n < response.size(); ++n)
            response[n] = samples[n] / static_cast<float>(fft.size());
        result.reverberantShare =
            std::max(result.reverberantShare, cleanLead(response, rate, fft, pair.dry));
    }

    static size_t loudestBand(const PairSpectra& pair, const std::vector<RecoveryBand>& bands)
    {
        size_t loudest = 0;
        double most = -1;
        for (size_t b = 0; b < bands.size(); ++b)
        {
            double energy = 0;
            for (auto k = toSamples(bands[b].lowHz, pair.frameSeconds);
                 k < std::min(toSamples(bands[b].highHz, pair.frameSeconds), pair.dry.size()); ++k)
                energy += squaredMagnitude(pair.dry[k]);
            if (bands[b].lowHz > 400 && bands[b].lowHz < 3000 && energy > most)
            {
                most = energy;
                loudest = b;
            }
        }
        return loudest;
    }

    const RoomEstimate& guess;

    /** The dry take and the two mono copies of the wet one are at matchRate. */
    std::span<const float> dry;
    Signal wet, monoWet, steadyWet;
    double startSeconds = 0, dryLeadSeconds = 0, drift = 0, t60Seconds = 0;
    bool isInverted = false;
};
} // namespace

RecoveredResponse recoverResponse(Signal wet, Signal dry, const RoomEstimate& guess,
                                  const Progress& progress)
{
    if (wet.seconds() < shortestOverlapSeconds || dry.seconds() < shortestOverlapSeconds)
        throw UninformativePair({FindingCode::pairTooShort});

    progress.report(0, "Aligning");

    // Long takes are the larger part of the memory, so each goes as soon as it has been used.
    const auto dryAtMatchRate = monoAt(dry, matchRate);
    const auto dryAtWetRate = monoAt(dry, wet.sampleRate);
    const auto drySeconds = dry.seconds();
    dry = {};
    PairRecovery recovery(wet, dryAtMatchRate, drySeconds, guess);
    wet = {};
    recovery.findClockDrift(progress.part(0.1, 0.3));
    return std::move(recovery).recover(dryAtWetRate, progress.part(0.3, 1));
}
} // namespace tailfit
