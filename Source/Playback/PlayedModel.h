#pragma once

#include "Edit/Edits.h"
#include "Playback/Request.h"

namespace tailfit
{
/** The model that is drawn for a request, and the processing that its draw needs. */
struct DrawnModel
{
    Modelled room;

    /** If true, the channels are mid and side, and the draw must be converted to left and right. */
    bool isMidAndSide = false;

    /** The channels are pairs of virtual microphones, whose coherence is known exactly. */
    bool isMicrophonePair = false;
};

/** Keeps the last room as its pickup hears it, since neither an edit nor a seed changes that. */
struct PickupCache
{
    ResponseRequest key;
    Modelled room;
};

/** The model that a request draws from: morphed, spatialised and edited. */
Modelled playedModel(const ResponseRequest& request);

/** About how long the response to a request lasts, without making it. */
double expectedSeconds(const ResponseRequest& request);

/** The layout of the response that a request gives. Two ears count as stereo. */
Layout playedLayout(const ResponseRequest& request);

bool playsOnArray(const ResponseRequest& request);

ImageLevel imageLevelFor(const ResponseRequest& request);

DrawnModel drawnModel(const ResponseRequest& request, PickupCache& cache);

/** Returns true if the room is played as a mono room, from its strongest channel. That applies to
    stereo with a silent or duplicated channel, and to an array of unknown geometry. */
bool playsOneChannel(const RoomModel& room, const ResponseRequest& request);

/** Returns true if stereo must be synthesised from one channel. A designed room is mono too, but it
    has directions of arrival and so needs no widening. */
bool needsWidening(const RoomModel& room, const ResponseRequest& request);
} // namespace tailfit
