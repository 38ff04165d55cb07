#pragma once

#include "Playback/Request.h"
#include "Playback/Shaping.h"

namespace tailfit
{
// The distance and pan controls. They work on a finished response, so they apply alike to a draw
// from any model and to a measurement. docs/internals/playback.md has the method.

/** Returns how far the source is from the listener. A designed room stores it. In a measured room
    it is estimated from the direct-to-reverberant ratio, which may be wrong by a factor of two. */
double sourceMetres(const Room& room);

/** The same after the morph and size controls, but before the distance control. */
double sourceMetres(const ResponseRequest& request);

/** Returns false for the layouts that have no left and right. */
bool canPan(Layout layout);

bool movesSource(const Controls& controls);

/** Returns the parts as they would be with the source where the request's controls put it. Time
    zero remains the arrival of the direct sound. */
ResponseParts placeSource(ResponseParts parts, const ResponseRequest& request);
} // namespace tailfit
