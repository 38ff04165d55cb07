#pragma once

#include "Model/RoomModel.h"

namespace tailfit
{
// The sound that arrives at the listener's place, before any microphone hears it.

/** Returns the room's response at an omnidirectional microphone. */
ChannelModel omnidirectionalChannel(const RoomModel& room);

/** Returns a reflection's direction of arrival. If that is unknown, it is a pseudo-random
    direction near the horizon, which does not depend on the seed or the pickup. */
Vector3 arrivalDirection(const RoomModel& room, size_t index, size_t source, size_t numSources);

/** Models occlusion as a random Boolean variable for each image source (Badeau 2019). An image's
    shadows are parallel stripes across the room, so nearby sensors see the same images. */
bool isVisible(size_t index, const Vector3& position, const SoundField& field);
} // namespace tailfit
