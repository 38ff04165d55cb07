#pragma once

#include "Head/InputFilters.h"
#include "Playback/Request.h"

namespace tailfit
{
/** Whether the target or the binaural control asks for the ears of a head. */
bool isBinaural(const ResponseRequest& request);

/** Whether the head is put into the response. It is not if the room was measured with one, unless
    that is turned or hears a surround input. */
bool rendersHead(const ResponseRequest& request);

/** Whether the rooms are effects or filters. They have no source and no field, so a head hears
    their channels from speakers. */
bool isHeardFromSpeakers(const ResponseRequest& request);

/** Returns the request for what is drawn before the head hears it: the room in mono, or the
    channels that were measured. Any other request stays as it is. */
ResponseRequest requestBeforeHead(ResponseRequest request);

const Head& headOf(const ResponseRequest& request);
HeadPose poseOf(const Controls& controls);
} // namespace tailfit
