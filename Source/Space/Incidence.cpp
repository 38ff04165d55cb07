#include "Space/Incidence.h"

#include "Dsp/Random.h"
#include "Space/ArrayCovariance.h"
#include "Space/Channels.h"
#include "Space/Directions.h"

namespace tailfit
{
namespace
{
/** Reflections of unknown direction are spread in azimuth by the golden angle, and lie near the
    horizon, as most come from walls. */
constexpr double goldenAngleDegrees = 137.508;
constexpr double minArrivalElevationDegrees = -25;
constexpr double maxArrivalElevationDegrees = 40;
} // namespace

ChannelModel omnidirectionalChannel(const RoomModel& room)
{
    const auto knowsDirections = isAmbisonic(room.layout) || !room.field.arrivals.empty();
    auto omni = room.channels[knowsDirections ? 0 : strongestChannel(room)];
    scaleGain(omni, 1 / harmonicChannel(room.layout, 0).gain);
    return omni;
}

Vector3 arrivalDirection(const RoomModel& room, size_t index, size_t source, size_t numSources)
{
    const auto& known = room.field.arrivals;
    if (index == 0)
        return turned(known.empty() ? Vector3{1, 0, 0} : directionOf(known.front()),
                      numSources == 1 ? 0
                      : source == 0   ? stereoAzimuthDegrees
                                      : -stereoAzimuthDegrees);
    if (index < known.size())
        return directionOf(known[index]);

    // Steps of the golden angle keep any run of reflections balanced between left and right.
    const auto azimuth = goldenAngleDegrees * static_cast<double>(index);
    return directionAt(
        source == 0 ? azimuth : -azimuth,
        Random(index).uniform(minArrivalElevationDegrees, maxArrivalElevationDegrees));
}

bool isVisible(size_t index, const Vector3& position, const SoundField& field)
{
    if (index == 0 || field.obstruction == 0)
        return true;

    Random random(index, 1);
    const auto across = directionAt(random.uniform(0, 360));
    const auto stripe = random.uniform() + dot(position, across) / (2 * occlusionLengthMetres);
    return stripe - std::floor(stripe) >= field.obstruction;
}
} // namespace tailfit
