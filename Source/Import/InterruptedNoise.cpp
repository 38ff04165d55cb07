#include "Import/InterruptedNoise.h"

#include "Dsp/Maths.h"
#include "Dsp/Statistics.h"

#include <numeric>

namespace tailfit
{
namespace
{
/** The noise is steady for at least this long. Shorter times would take in gated reverbs. */
constexpr double minPlateauSeconds = 0.6;

/** It also lasts this many times as long as 10 dB of the decay, where ISO 3382-2 asks for three. A
    reverb that blooms has a rounded top of about half that. */
constexpr double minPlateauOverFall = 2;

/** The thirds of a plateau of one second differ by at most the first value as a whole, and the
   second in each band, whereas a reverb loses level or treble. Both are about three standard
   deviations for pink noise, and shrink as they do. The first third may be lower, while the room
   fills. */
constexpr double maxPlateauDriftDb = 1.1, maxBandDriftDb = 2;

/** Bands that are this much weaker than the whole hold only the background. */
constexpr double weakestPlateauBandDb = -20;

/** A room takes at least this long for 10 dB, and about as long for the next 10 dB. A gate is
    quicker, and a fade speeds up: a raised cosine takes half as long. */
constexpr double minRoomFallSeconds = 0.025, minNextFallRatio = 0.6;

double meanDbOf(std::span<const double> powers)
{
    return powerToDb(std::accumulate(powers.begin(), powers.end(), 0.0) /
                     static_cast<double>(powers.size()));
}

bool isLevel(std::span<const double> powers, double driftDb)
{
    driftDb /= std::sqrt(std::min(static_cast<double>(powers.size()) * levelStepSeconds, 4.0));
    const auto third = powers.size() / 3;
    const auto firstDb = meanDbOf(powers.first(third)), lastDb = meanDbOf(powers.last(third));
    const auto middleDb = meanDbOf(powers.subspan(third, third));
    return std::abs(middleDb - lastDb) < driftDb && firstDb - lastDb < driftDb;
}
} // namespace

bool isInterruptedNoise(const LevelTracks& tracks)
{
    const auto powers = forwardMean(sumOfTracks(tracks), toSamples(0.04, 1 / levelStepSeconds));
    std::vector<double> loud;
    std::ranges::copy_if(powers, std::back_inserter(loud),
                         [least = std::ranges::max(powers) / 8](double x) { return x >= least; });
    const auto plateau = median(loud);

    const auto start = std::ranges::find_if(powers, [=](double x) { return x >= plateau / 2; });
    const auto fallenBy = [&](double db)
    {
        const auto least = plateau * dbToPower(-db);
        return std::find_if(start, powers.end(), [=](double x) { return x < least; });
    };
    const auto secondsOf = [](auto steps) { return static_cast<double>(steps) * levelStepSeconds; };
    const auto at10 = fallenBy(10), at20 = fallenBy(20), at30 = fallenBy(30);
    const auto fallSeconds = secondsOf(at20 - at10);
    const auto plateauSteps = (at10 - start) - (at20 - at10);
    if (at20 == powers.end() || fallSeconds < minRoomFallSeconds ||
        secondsOf(at30 - at20) < minNextFallRatio * fallSeconds ||
        secondsOf(plateauSteps) < std::max(minPlateauSeconds, minPlateauOverFall * fallSeconds))
        return false;

    const auto plateauOf = [&](std::span<const double> track)
    {
        return track.subspan(static_cast<size_t>(start - powers.begin()),
                             static_cast<size_t>(plateauSteps));
    };
    const auto isSteady = [&](std::span<const double> track)
    {
        return meanDbOf(plateauOf(track)) < powerToDb(plateau) + weakestPlateauBandDb ||
               isLevel(plateauOf(track), maxBandDriftDb);
    };
    return isLevel(plateauOf(powers), maxPlateauDriftDb) && std::ranges::all_of(tracks, isSteady);
}
} // namespace tailfit
