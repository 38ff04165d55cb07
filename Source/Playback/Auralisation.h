#pragma once

#include "Playback/Request.h"
#include "Playback/Shaping.h"

namespace tailfit
{
// An auralisation plays a room as its listener would hear it. Ask for one with
// ResponseRequest::isAuralised, and start from these controls.

/** Keeps the controls that describe the room, the source's place and the microphones. The rest are
    set so that the whole response plays, and nothing else. */
Controls auralisedControls(Controls controls);

/** An edit keeps the loudness of a room. This gives the parts the level that a real room would
    have with that much absorption and that size. */
void setPhysicalLevel(ResponseParts& parts, const ResponseRequest& request);
} // namespace tailfit
