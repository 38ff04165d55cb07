#pragma once

#include "Playback/HeadRequest.h"
#include "Playback/Shaping.h"

namespace tailfit
{
// Puts a head into a response, in two steps, of which only the second knows the head. Both are for
// a request that rendersHead(). docs/internals/binaural.md has the method.

/** Gives the parts that were drawn for requestBeforeHead() the second channel of a diffuse field.
 */
void prepareForHead(ResponseParts& parts, const ResponseRequest& request);

/** Undoes that. */
ResponseParts beforeHead(ResponseParts parts);

/** Returns the parts at the left and the right ear, and applies Pan. True stereo has a pair for a
    source on the left and one for a source on the right.

    For a surround input the layout is discrete. Those pairs, or one for Ambisonics, then have only
    the reverberation. A pair with the direct sound follows for each of its numHeardChannels(). */
ResponseParts putOnHead(const ResponseParts& parts, const ResponseRequest& request);

/** Filters leave rounding noise after the direct sound of a surround input, and the convolver would
    play those pairs at their full length. This makes it silence. */
void silenceAfterDirectSound(Response& response, const ResponseRequest& request);
} // namespace tailfit
