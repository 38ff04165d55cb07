#include "Augment/RoomVariation.h"

#include "Space/Directions.h"

namespace tailfit
{
namespace
{
/** The standard deviations of a random curve over the octaves, in decibels: of its slope for each
    octave, and of each octave alone. */
struct CurveSpread
{
    double tiltDb, rippleDb;
};

/** For decay times, 1 dB is 26%. From 70 rooms, curves half as wide cover held-out ones as well,
    so these are for the user who has few. See docs/reference/training-rooms.md. */
constexpr CurveSpread decaySpread{0.15, 0.2}, levelSpread{0.6, 1.2};

/** Standard deviations of natural logarithms: of the room's size at one decay time, and of each
    reflection's time. */
constexpr double sizeSpread = 0.15, reflectionTimeSpread = 0.15;
constexpr double reflectionGainSpreadDb = 2;

/** Furniture and people change a room's decay time by about this factor at most. */
constexpr double mostStretchByAbsorption = 2;

/** Most early reflections come from the walls. */
constexpr double mostReflectionElevationDegrees = 40;

/** The reverberation rises after the direct sound, so that the two can be told apart. */
constexpr double earliestRiseSeconds = 0.0015, earliestReflectionSeconds = 0.0035;

/** Those of rooms from 25 to 5600 cubic metres (Leglaive, Badeau and Richard 2016, eq. 1). */
constexpr double shortestMixingSeconds = 0.01, longestMixingSeconds = 0.15;

OctaveLevelsDb randomCurve(const CurveSpread& spread, Random& random)
{
    constexpr double pivotOctave = 5;
    OctaveLevelsDb curve{};
    const auto tiltDb = spread.tiltDb * random.gaussian();
    for (size_t octave = 0; octave < numOctaves; ++octave)
        curve[octave] = tiltDb * (static_cast<double>(octave) - pivotOctave) +
                        spread.rippleDb * random.gaussian();
    return curve;
}

BandDecay scaledBand(BandDecay band, double decay, double size, double energy)
{
    for (auto& slope : band.slopes)
        slope = {slope.power * energy / decay, slope.t60Seconds * decay};
    for (auto& envelope : band.envelopes)
    {
        envelope.kneeSeconds *= size;
        envelope.spanSeconds *= size;
    }
    return band;
}

EarlyModel scaledEarlyModel(const EarlyModel& early, double size)
{
    return {early.imageRate / (size * size * size), early.flightSeconds * size,
            std::clamp(early.mixingSeconds * size, shortestMixingSeconds, longestMixingSeconds),
            std::max(early.riseStartSeconds * size, earliestRiseSeconds),
            std::max(early.riseEndSeconds * size, earliestReflectionSeconds)};
}

void addReflections(RoomModel& model, const RoomPrototype& prototype, double size,
                    const OctaveLevelsDb& levelsDb, Random& random)
{
    auto& reflections = model.channels.front().reflections;
    for (auto reflection : prototype.reflections)
    {
        reflection.seconds *= size * std::exp(reflectionTimeSpread * random.gaussian());
        reflection.inverted = random.below(2) == 0;
        const auto gainDb = reflectionGainSpreadDb * random.gaussian();
        for (size_t octave = 0; octave < numOctaves; ++octave)
            reflection.gainsDb[octave] += static_cast<float>(levelsDb[octave] + gainDb);

        const auto azimuth = random.uniform(-180, 180);
        const auto elevation = mostReflectionElevationDegrees * random.uniform(-1, 1);
        if (reflection.seconds < earliestReflectionSeconds)
            continue;
        reflections.push_back(std::move(reflection));
        model.field.arrivals.push_back(directionAt(azimuth, elevation));
    }
    std::ranges::stable_sort(reflections, {}, &Reflection::seconds);
}
} // namespace

double stretchByAbsorption(double stretch)
{
    return std::clamp(stretch, 1 / mostStretchByAbsorption, mostStretchByAbsorption);
}

Room variedRoom(const RoomPrototype& prototype, const RoomAim& aim, Random random)
{
    const auto decayCurve = randomCurve(decaySpread, random);
    auto levelsDb = randomCurve(levelSpread, random);
    for (size_t octave = 0; octave < numOctaves; ++octave)
        levelsDb[octave] +=
            prototype.reverberantDb[octave] + prototype.directRatioDb - aim.directRatioDb;

    auto times = prototype.bandT30Seconds;
    for (size_t b = 0; b < times.size(); ++b)
        times[b] *= dbToPower(levelAt(decayCurve, bandCentreHz(b)));
    const auto stretch = aim.t30Seconds / broadbandT30Seconds(times, levelsDb, aim.directRatioDb);
    const auto size =
        stretch / stretchByAbsorption(stretch) * std::exp(sizeSpread * random.gaussian());

    RoomModel model{aim.sampleRate, Layout::mono, {}, scaledEarlyModel(prototype.early, size)};
    auto& channel = model.channels.emplace_back();
    for (size_t b = 0; b < times.size(); ++b)
        channel.bands.push_back(scaledBand(prototype.bands[b],
                                           stretch * times[b] / prototype.bandT30Seconds[b], size,
                                           dbToPower(levelAt(levelsDb, bandCentreHz(b)))));

    channel.reflections.push_back({.added = true});
    model.field.arrivals.push_back(aim.direction);
    addReflections(model, prototype, size, levelsDb, random);
    return {.sound = Modelled{std::move(model)}};
}
} // namespace tailfit
