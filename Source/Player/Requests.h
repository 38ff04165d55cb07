#pragma once

#include "Playback/Request.h"
#include "Player/Audio/Freezer.h"
#include "Player/Buses.h"

namespace tailfit
{
/** Completes a source's request, for a levelled response with every control applied. Without a
    setup, it uses the room's own sample rate and layout. */
ResponseRequest requestWithAllControls(ResponseRequest request, const std::optional<Setup>& setup);

/** The request for the response that the convolver plays. Controls that the audio path applies,
    or that have no effect at present, are set to their defaults, so that moving them causes no
    redraw. */
ResponseRequest convolvedRequest(ResponseRequest request, const std::optional<Setup>& setup);

/** A second room that is not heard in one of the two makes no difference. */
bool haveSameRooms(const ResponseRequest& a, const ResponseRequest& b);

/** Whether two requests are equal apart from their targets, such as seed offset and
    conditioning. */
bool haveSameSettings(const ResponseRequest& a, const ResponseRequest& b);

/** Whether one response is a filtered or scaled copy of the other. */
bool differOnlyInShape(const ResponseRequest& a, const ResponseRequest& b);

/** Whether the audio path alone can play the change. */
bool differOnlyInTone(const ResponseRequest& a, const ResponseRequest& b);

/** Whether the change leaves the tail as it is, or near enough for a preview. */
bool differOnlyAtStart(const ResponseRequest& a, const ResponseRequest& b);

/** The duration of the early part of the response, which is the same for every seed. */
double sharedSeconds(const ResponseRequest& request);

/** The T60 in each octave, after morphing and the decay controls. */
OctaveSeconds playedDecayTimes(const ResponseRequest& request);

/** The background that plays as room tone, if there is one. */
std::optional<Background> playedBackground(const ResponseRequest& request);

/** Whether the response to this request plays through spreadTail(). */
bool spreadsTail(const ResponseRequest& request, const Setup& setup);
} // namespace tailfit
