#pragma once

#include "Playback/Request.h"
#include "Playback/Shaping.h"

namespace tailfit
{
/** Sends the direct sound of a room with a Location where the dry sound would go, with the room's
    own direct ratio. */
void placeDirectSound(ResponseParts& parts, const ResponseRequest& request);
} // namespace tailfit
