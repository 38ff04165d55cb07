#pragma once

#include "Model/Room.h"

namespace tailfit
{
/** Builds the model of a rectangular room at an omnidirectional microphone, with the directions
    that spatialise() needs for other layouts. The direct sound has a gain of 1 at one metre.
    This takes about a millisecond, and throws Error for an impossible room.

        RoomDesign design;
        design.size = {20, 12, 8};
        design.materials[0] = "carpet"; // The floor.
        const auto stereo = spatialise({designRoom(design).model()}, {Layout::stereo});
*/
Room designRoom(const RoomDesign& design);

/** Throws the same Error as designRoom() if the design is invalid. */
void checkDesign(const RoomDesign& design);

/** Returns text such as "10 x 6.6 x 3 m". */
std::string describeSize(const Vector3& size);

/** These return the position in the design, or a default that suits the room's size. */
Vector3 sourceOf(const RoomDesign& design);
Vector3 listenerOf(const RoomDesign& design);

/** Returns the reverberation time by Eyring's formula, including air absorption. The design must
    be valid. */
double eyringSecondsAt(const RoomDesign& design, double hz);
} // namespace tailfit
