#pragma once

#include "Reverb/Audio/Freezer.h"
#include "Reverb/Buses.h"
#include "Reverb/Scene.h"
#include "Synthesis/Playback/ResponseMaker.h"

namespace tailfit
{
/** The scene's levelled response with every control in it. Without a setup it has the room's own
    rate and layout. */
ResponseRequest wholeRequest(const Scene& scene, const std::optional<Setup>& setup);

/** What the convolver plays. Controls that the audio path applies, or that do nothing just now, are
    at their defaults, so that moving them calls for no new response. */
ResponseRequest convolvedRequest(const Scene& scene, const std::optional<Setup>& setup);

bool haveSameRooms(const ResponseRequest& a, const ResponseRequest& b);

/** Whether two requests ask for the same, leaving seed offset and conditioning aside. */
bool haveSameSettings(const ResponseRequest& a, const ResponseRequest& b);

/** Whether the one response is the other, filtered or scaled. */
bool differOnlyInShape(const ResponseRequest& a, const ResponseRequest& b);

/** How long the start lasts that every seed has in common. */
double sharedSeconds(const ResponseRequest& request);

/** The rooms' decay times, morphed and with the decay controls applied. */
OctaveSeconds playedDecayTimes(const ResponseRequest& request);
} // namespace tailfit
