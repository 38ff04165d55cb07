#pragma once

#include "Model/Controls.h"
#include "Model/Sound.h"

namespace tailfit
{
/** Two first-order microphones side by side. */
struct MicrophonePair
{
    double spacingMetres = 0;

    /** The angle between the axes of the two microphones. */
    double angleDegrees = 90;

    /** 0 is omnidirectional, 0.5 a cardioid and 1 a figure of eight. */
    double pattern = 0.5;

    /** The gain on a microphone's axis. */
    double gain = 1;
};

/** The receiver in the room: an output layout, with optional virtual microphones and an
    orientation. */
struct Pickup
{
    Layout layout = Layout::stereo;

    /** These apply to stereo and true stereo. Mono uses one microphone of the same pattern,
        facing ahead. */
    std::optional<MicrophonePair> microphones = {};

    /** Positive angles turn the receiver to the left and tilt it upwards. */
    double turnDegrees = 0, tiltDegrees = 0;

    /** Returns true if only a layout is specified, with no microphones or rotation. */
    bool isPlain() const { return !microphones && turnDegrees == 0 && tiltDegrees == 0; }
};

/** Builds a pickup from the microphone controls. */
Pickup pickupFor(const Layout& layout, const Controls& controls);

/** Adapts a pickup to a room's layout. It removes settings that have no effect there, and adds
    default microphones for decoding Ambisonics to stereo. */
Pickup pickupIn(const Layout& roomLayout, Pickup pickup);

/** Returns the model of a room as the pickup would have recorded it. The room is returned
    unchanged if the pickup asks only for the layout that it has, or for Layout::discrete. LFE
    channels are silent.

        const auto surround = spatialise(room, {Layout::surround51});
        const auto ortf = spatialise(room, {Layout::stereo, MicrophonePair{0.17, 110, 0.5}});
*/
Modelled spatialise(Modelled room, const Pickup& pickup);
} // namespace tailfit
