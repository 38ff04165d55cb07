#include "Import/ShapeError.h"

#include "Analysis/Onset.h"
#include "Dsp/Maths.h"
#include "Import/LevelTracks.h"

namespace tailfit
{
namespace
{
/** Draws of the measured and everyday rooms mostly stay under these, and those of gates, reversed
    and rhythmic effects do not. */
constexpr double audibleRmsDb = 1.8, audibleWorstDb = 7;

/** Levels are averaged over a window, and may be early or late by a tolerance. Smaller values count
    the chance detail of a draw as error, and larger ones hide gates and echoes. */
constexpr size_t shapeWindowSteps = 8, timingToleranceSteps = 2;

/** Levels are compared down to this far under the peak, and no closer than this to the noise, which
    a draw does not have. */
constexpr double shapeDepthDb = 40, shapeNoiseMarginDb = 10;

/** A recording that falls from this level to silence within so many steps ends abruptly, and the
    steps after that are compared too. A room that was cut lower down may be continued. */
constexpr double stillLoudDb = -15;
constexpr size_t abruptEndSteps = 18, afterLoudSteps = 30;

/** A floor is steady if its level stays within the first value. Otherwise the end of a response
    counts as noise only if its second half is under the second value, relative to its peak. */
constexpr double steadyFloorDb = 4, diedAwayDb = -20;

/** Returns the level of a track's noise, or 0 if its end is sound. The first numRecorded values
    come before any padding. */
double noiseOfTrack(std::span<const double> track, size_t numRecorded, bool diesAway)
{
    const auto recorded = track.first(std::clamp<size_t>(numRecorded, 2, track.size()));
    const auto late = lateMedian(recorded);
    const auto earlier = lateMedian(recorded.first(3 * recorded.size() / 4));
    if (std::abs(powerToDb(earlier) - powerToDb(late)) < steadyFloorDb)
        return late;
    return diesAway ? lateMedian(track) : 0;
}

/** Pads a track with silence, by one window in front and up to the given length, and smooths it. */
std::vector<double> windowedTrack(std::vector<double> track, size_t length)
{
    track.insert(track.begin(), shapeWindowSteps, 0);
    track.resize(length);
    return forwardMean(track, shapeWindowSteps);
}

/** Returns the step after the last one that exceeds a level. */
size_t endAbove(std::span<const double> track, double power)
{
    auto end = track.size();
    while (end > 0 && track[end - 1] <= power)
        --end;
    return end;
}

/** Returns the step up to which an abrupt end must stay silent, or 0 if there is no such end. */
size_t silentUntil(std::span<const double> total)
{
    const auto peak = std::ranges::max(total);
    const auto end = endAbove(total, peak * dbToPower(-shapeDepthDb));
    const auto isAbrupt = end <= endAbove(total, peak * dbToPower(stillLoudDb)) + abruptEndSteps;
    return isAbrupt ? end + afterLoudSteps : 0;
}

/** A negative delay cuts the start. The result is no longer than the given time. */
Signal delayedBy(const Signal& signal, double delaySeconds, double longestSeconds)
{
    const auto rate = signal.sampleRate;
    const auto early = std::min(toSamples(-delaySeconds, rate), signal.numSamples());
    const auto longest = toSamples(longestSeconds, rate);
    const auto late = std::min(toSamples(delaySeconds, rate), longest);
    const auto count = std::min(signal.numSamples() - early, longest - late);
    Signal delayed{rate, {}};
    for (const auto& channel : signal.channels)
        std::copy_n(channel.data() + early, count,
                    delayed.channels.emplace_back(late + count).data() + late);
    return delayed;
}
} // namespace

bool ShapeError::isAudible() const
{
    return rmsDb > audibleRmsDb || worstDb > audibleWorstDb;
}

ShapeError shapeErrorOf(const Signal& recorded, LevelTracks wanted, const Signal& played,
                        double startSeconds)
{
    const auto rate = played.sampleRate;
    const auto spanSeconds = recorded.seconds() + afterLoudSteps * levelStepSeconds;
    auto got = levelTracksOf(delayedBy(played, startSeconds, spanSeconds));
    const auto length = toSamples(spanSeconds, 1 / levelStepSeconds);
    auto peak = 1e-300;
    for (size_t b = 0; b < wanted.size(); ++b)
    {
        // At equal gain, a response's sum of squares goes down as its sample rate goes up.
        for (auto& energy : got[b])
            energy *= rate / recorded.sampleRate;
        wanted[b] = windowedTrack(std::move(wanted[b]), length);
        got[b] = windowedTrack(std::move(got[b]), length);
        peak = std::max(peak, std::ranges::max(wanted[b]));
    }

    const auto total = sumOfTracks(wanted);
    const auto fileSteps = length - afterLoudSteps + shapeWindowSteps;
    const auto recordedSteps =
        toSamples(withoutPaddingOrOffset(recorded).seconds(), 1 / levelStepSeconds) +
        shapeWindowSteps;
    const auto diesAway = std::ranges::max(std::span(total).subspan(fileSteps / 2)) <
                          std::ranges::max(total) * dbToPower(diedAwayDb);
    ShapeError error;
    double sum = 0, count = 0;
    for (size_t b = 0; b < wanted.size(); ++b)
    {
        const auto noise =
            noiseOfTrack(std::span(wanted[b]).first(fileSteps), recordedSteps, diesAway);
        const auto floor =
            std::max(peak * dbToPower(-shapeDepthDb), noise * dbToPower(shapeNoiseMarginDb));
        const auto comparedUntil = std::max(endAbove(wanted[b], floor), silentUntil(total));
        for (size_t n = 0; n < length; ++n)
        {
            const auto first = n - std::min(n, timingToleranceSteps);
            const auto [low, high] = std::ranges::minmax(std::span(got[b]).subspan(
                first, std::min(n + timingToleranceSteps + 1, length) - first));
            if (wanted[b][n] <= floor && (low <= floor || n >= comparedUntil))
                continue;

            const auto db = std::abs(
                powerToDb((std::clamp(wanted[b][n], low, high) + floor) / (wanted[b][n] + floor)));
            error.worstDb = std::max(error.worstDb, db);
            sum += db * db;
            count += 1;
        }
    }
    error.rmsDb = std::sqrt(sum / std::max(count, 1.0));
    return error;
}
} // namespace tailfit
