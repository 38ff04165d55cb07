#pragma once

#include "Playback/Request.h"
#include "Playback/Shaping.h"
#include "Synthesis/Draw.h"

namespace tailfit
{
/** Draws the models of a request's rooms on the array that is its target's layout. Throws Error for
    an effect that is kept as samples, and for a microphone outside a designed room. */
ResponseParts arrayParts(const ResponseRequest& request, DrawOptions options,
                         const Progress& progress);
} // namespace tailfit
