#include "Match/Blind/BlindEstimate.h"

#include "Dsp/Maths.h"
#include "Dsp/Resample.h"
#include "Dsp/Statistics.h"
#include "Files/Text.h"
#include "Match/Blind/GapRemover.h"
#include "Match/Blind/SegmentEstimate.h"
#include "Match/Blind/TailCoherence.h"

namespace tailfit
{
namespace
{
/** The last segment is from a half to one and a half times as long. */
constexpr double segmentSeconds = 13;

/** The ratio of the 80% range to the error that the regressor expects, for each quantity. In
    synthetic rooms the trainer finds about 1.7, 1.6 and 1.5. Measured rooms need these. */
constexpr std::array rangeOverError{2.05, 2.0, 1.7};

/** The share of an error's variance that all segments have in common, and that a longer recording
    therefore does not average out. A lower share narrows the stated range of a long recording. */
constexpr double sharedErrorVariance = 0.6;

/** The weight of a segment in a band that it does not excite. */
constexpr double unexcitedWeight = 0.01;

/** A room changes if the segments' decay times scatter by this many of their expected errors. A
    lower limit also flags steady rooms, and a higher one misses a change of room. */
constexpr double maxScatterOverError = 2.5;

/** A recording counts as treated from this probability on. A lower one also flags plain takes. */
constexpr double minTreatedProbability = 0.5;

/** The range of a treated recording's T30 is at least this factor either way, which is low
    confidence. Real processors differ from those of training, so the regressor's own error is too
    hopeful. A recording that is only suspect gets a part of it. */
constexpr double treatedRangeFactor = 1.3;

/** A segment's log odds of being dry count up to this, so that one cannot outvote the others. */
constexpr double maxSegmentDryness = 5;

/** A second channel is left out if it is this far below the first, or their difference is. */
constexpr double negligibleChannelDb = -30;

/** Sound that is this far below a segment's peak counts as silence at its ends. */
constexpr float silenceOverPeak = 1e-5f;

/** Air shortens the decay by this many decibels a second, times the square of the frequency in
    kilohertz. It is a fit to 20 degrees and half humidity above 4 kHz. */
constexpr double airDbPerSecondAt1Khz = 0.5;

double probabilityOf(double logOdds)
{
    return 1 / (1 + std::exp(-logOdds));
}

/** A mean of estimates, each weighted by its precision. */
class PooledValue
{
public:
    void add(const SegmentEstimate::Value& value, double share)
    {
        const auto weight = share / square(value.error);
        shares += share;
        weights += weight;
        sum += weight * value.mean;
        squares += weight * square(value.mean);
    }

    Interval interval(double rangeFactor, double minRange = 0) const
    {
        const auto typical = shares / weights;
        const auto own = (1 - sharedErrorVariance) / std::max(shares, 1.0);
        const auto variance = std::max(typical * (sharedErrorVariance + own), scatter() / 2);
        const auto mean = sum / weights;
        const auto range = std::max(rangeFactor * std::sqrt(variance), minRange);
        return {mean, mean - range, mean + range};
    }

    double scatterOverError() const { return std::sqrt(scatter() * weights / shares); }

private:
    double scatter() const { return std::max(squares / weights - square(sum / weights), 0.0); }

    double shares = 0, weights = 0, sum = 0, squares = 0;
};

/** Removes silence at both ends, and a channel that is dead or a copy of the other. */
Signal soundingPart(Signal segment)
{
    auto& channels = segment.channels;
    if (channels.size() == 2)
    {
        const auto left = sumOfSquares(channels[0]);
        const auto right = sumOfSquares(channels[1]);
        const auto least = dbToPower(negligibleChannelDb);
        if (std::min(left, right) <= least * std::max(left, right) ||
            square(innerProduct(channels[0], channels[1])) > (1 - least) * left * right)
            channels.erase(channels.begin() + (left < right ? 0 : 1));
    }

    const auto& first = channels.front();
    auto peak = 0.0f;
    for (const auto sample : first)
        peak = std::max(peak, std::abs(sample));
    const auto sounds = [&](float x)
    { return std::isnormal(x) && std::abs(x) > silenceOverPeak * peak; };
    const auto start = std::find_if(first.begin(), first.end(), sounds) - first.begin();
    const auto end = first.rend() - std::find_if(first.rbegin(), first.rend(), sounds);
    return excerptOf(segment, static_cast<size_t>(std::min(start, end)), static_cast<size_t>(end));
}

class SegmentPool
{
public:
    void add(Signal whole)
    {
        const auto sounding = soundingPart(std::move(whole));
        longestSeconds = std::max(longestSeconds, sounding.seconds());
        if (sounding.seconds() < shortestMatchSeconds)
            return;

        const auto segment = resample(sounding, matchRate);
        const auto share = 1 / static_cast<double>(segment.numChannels());
        auto isUsed = false;
        for (const auto& channel : segment.channels)
            if (sumOfSquares(channel) > 0)
                isUsed |= addChannel(estimateSegment(channel), share);
        if (!isUsed)
            return;

        seconds += segment.seconds();
        if (segment.numChannels() == 2)
        {
            stereoSeconds += segment.seconds();
            coherence.add(segment.channels[0], segment.channels[1]);
        }
    }

    BlindEstimate result() const
    {
        checkEvidence();
        BlindEstimate estimate{{}, {}, seconds};
        estimate.dryness = probabilityOf(drynessSum / numSegments);
        const auto suspicion = std::min(treatedSum / numSegments / minTreatedProbability, 1.0);
        estimate.isTreated = suspicion >= 1;
        double scatter = 0;
        for (size_t b = 0; b < numMatchBands; ++b)
        {
            const auto& values = pooled[b];
            auto t30 =
                values[0].interval(rangeOverError[0], suspicion * std::log(treatedRangeFactor));
            for (auto* value : {&t30.value, &t30.low, &t30.high})
                *value = std::exp(std::clamp(*value, std::log(0.03), std::log(30.0)));
            estimate.room.bands.push_back({matchBandsHz[b], t30,
                                           values[1].interval(rangeOverError[1]),
                                           values[2].interval(rangeOverError[2]), isExcited[b]});
            scatter += values[0].scatterOverError() / numMatchBands;
        }
        estimate.roomChanges = scatter > maxScatterOverError;

        if (2 * stereoSeconds > seconds)
        {
            auto& bands = estimate.coherence.emplace();
            for (size_t b = 0; b < numMatchBands; ++b)
                bands[b] = coherence.inBand(b);
        }
        return estimate;
    }

private:
    /** Returns false if the sound is steady. One band may vary by chance. */
    bool addChannel(const SegmentEstimate& estimate, double share)
    {
        if (std::count_if(estimate.bands.begin(), estimate.bands.end(),
                          [](const auto& band) { return band.isExcited; }) < 2)
            return false;

        numSegments += share;
        drynessSum += share * std::min(estimate.dryness, maxSegmentDryness);
        treatedSum += share * probabilityOf(estimate.treatment);
        for (size_t b = 0; b < numMatchBands; ++b)
        {
            const auto& band = estimate.bands[b];
            isExcited[b] |= band.isExcited;
            for (size_t q = 0; q < band.values.size(); ++q)
                pooled[b][q].add(band.values[q], band.isExcited ? share : share * unexcitedWeight);
        }
        return true;
    }

    void checkEvidence() const
    {
        if (longestSeconds == 0)
            throw Error("it is silent");
        if (longestSeconds < shortestMatchSeconds)
            throw Error("it is too short: it has " + withDecimals(longestSeconds - 0.005, 2) +
                        " s of sound, and matching needs " + withDecimals(shortestMatchSeconds, 0) +
                        " s or more");
        if (numSegments == 0)
            throw Error("it is steady noise or a steady tone, and a room shows only where a sound "
                        "starts and stops");
    }

    std::array<std::array<PooledValue, 3>, numMatchBands> pooled;
    std::array<bool, numMatchBands> isExcited{};
    TailCoherence coherence;
    double longestSeconds = 0, seconds = 0, stereoSeconds = 0, numSegments = 0;
    double drynessSum = 0, treatedSum = 0;
};
} // namespace

BlindEstimate estimateBlindly(const RecordedSound& recording, const Progress& progress)
{
    const auto length = toSamples(segmentSeconds, recording.sampleRate);
    SegmentPool pool;
    GapRemover gaps;
    Signal waiting;
    recording.stream(
        [&](const Signal& block, double fraction)
        {
            progress.report(fraction, "Matching");
            gaps.append(waiting, block);
            if (2 * waiting.numSamples() >= 3 * length)
            {
                pool.add(excerptOf(waiting, 0, length));
                waiting = excerptOf(waiting, length, waiting.numSamples());
            }
            return true;
        });
    if (waiting.numSamples() > 0)
        pool.add(std::move(waiting));
    return pool.result();
}

BandEstimate estimateAt(const RoomEstimate& estimate, double hz)
{
    const auto& bands = estimate.bands;
    const auto next = std::find_if(bands.begin(), bands.end() - 1,
                                   [&](const BandEstimate& band) { return band.hz >= hz; });
    const auto &above = *next, &below = *(next == bands.begin() ? next : next - 1);
    const auto along = hz >= above.hz || below.hz >= above.hz
                           ? 1
                           : std::log(hz / below.hz) / std::log(above.hz / below.hz);
    const auto airDbPerSecond =
        airDbPerSecondAt1Khz * std::max(square(hz / 1000) - square(above.hz / 1000), 0.0);

    BandEstimate band{hz, {}, {}, {}, (along < 0.5 ? below : above).isExcited};
    band.isExcited &= hz >= matchEdgesHz.front() && hz <= matchEdgesHz.back();
    for (const auto end : {&Interval::value, &Interval::low, &Interval::high})
    {
        const auto t30 =
            below.t30Seconds.*end * std::pow(above.t30Seconds.*end / below.t30Seconds.*end, along);
        const auto shortening = 1 + airDbPerSecond * t30 / 60;
        band.t30Seconds.*end = t30 / shortening;
        for (const auto ratio : {&BandEstimate::c50Db, &BandEstimate::directRatioDb})
            band.*ratio.*end =
                std::lerp(below.*ratio.*end, above.*ratio.*end, along) + powerToDb(shortening);
    }
    return band;
}
} // namespace tailfit
