#pragma once

#include "Space/SensorArray.h"

namespace tailfit
{
/** When one sensor hears a reflection, and with what gain relative to the centre of the array. */
struct SensorArrival
{
    double seconds = 0, gain = 1;
};

/** Fitted reflections from this time on are part of the tail, and have its coherence. */
inline constexpr double firstTailReflectionSeconds = 0.05;

inline bool isInTail(const Reflection& reflection)
{
    return !reflection.added && reflection.seconds >= firstTailReflectionSeconds;
}

/** How the direct sound and the reflections reach an array. */
enum class Wavefronts
{
    plane,
    spherical // The source is as far away as the room's flightSeconds say.
};

/** A room as the microphones of an array hear it. Time zero remains that of the room, so a sensor
    that is nearer to the source than the centre hears it at a negative time. */
struct ArrayRoom
{
    /** The mono room at the centre, with the direct sound separated and the field. */
    RoomModel centre;
    SensorArray array;

    /** The bands, modes and coherence at the sensors, without reflections. */
    RoomModel diffuse = {};

    /** By sensor, one for each reflection at the centre. */
    std::vector<std::vector<SensorArrival>> arrivals = {};

    /** By sensor, when a sound from the source's place arrives. */
    std::vector<double> onsetSeconds = {};
};

/** Returns the mono room that an omnidirectional microphone hears, with its field. */
RoomModel roomAtCentre(const RoomModel& room);

/** The room is one from roomAtCentre(), and the pickup's layout is of Sensors. The result has only
    the bands that the sample rate holds. The seed chooses where the modes and the late reflections
    come from, unless the room knows. */
ArrayRoom roomAtArray(RoomModel centre, const Pickup& pickup, Wavefronts wavefronts,
                      double sampleRate, uint64_t seed);
} // namespace tailfit
