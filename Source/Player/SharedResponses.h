#pragma once

#include "Player/PlayedResponse.h"

namespace tailfit
{
// The responses that play anywhere in the process, so that instances of one room draw and hold it
// once. Nothing is kept after its last player has let go. None of this is for the audio thread.

using SharedResponse = std::shared_ptr<const PlayedResponse>;

/** Returns the response that another player has made for this very request, or null. */
SharedResponse findSharedResponse(const ResponseRequest& request, const Setup& setup);

/** Returns one whose draw suits the request, however it was shaped, or null. */
SharedResponse findSharedDraw(const ResponseRequest& request);

/** Offers a response to others. Returns an equal one instead, if one has appeared meanwhile. */
SharedResponse shareResponse(PlayedResponse made);
} // namespace tailfit
