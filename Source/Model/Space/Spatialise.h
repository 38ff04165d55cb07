#pragma once

#include "Model/Controls.h"
#include "Model/RoomModel.h"

namespace tailfit
{
/** Two first-order microphones side by side. */
struct MicrophonePair
{
    double spacingMetres = 0;

    /** Between the two axes. */
    double angleDegrees = 90;

    /** 0 is omnidirectional, 0.5 a cardioid and 1 a figure of eight. */
    double pattern = 0.5;
};

/** How a room is picked up. */
struct Pickup
{
    Layout layout = Layout::stereo;

    /** For stereo and true stereo. Mono takes one microphone of the pattern, facing ahead. */
    std::optional<MicrophonePair> microphones = {};

    /** To the left, and upwards. */
    double turnDegrees = 0, tiltDegrees = 0;
};

/** Reads the microphone controls. */
Pickup pickupFor(Layout layout, const Controls& controls);

/** The room as the pickup would have heard it. A room that has the layout already, or is asked for
    Layout::discrete, passes through untouched. LFE channels are silent. */
RoomModel spatialise(const RoomModel& room, const Pickup& pickup);
} // namespace tailfit
