#pragma once

#include "Synthesis/Playback/ResponseMaker.h"

namespace tailfit
{
/** What is drawn for a request. */
struct DrawnModel
{
    RoomModel room;

    /** The room is playedModel() as mid and side, and its draw must be turned to left and right. */
    bool isMidAndSide = false;

    /** The channels are pairs of virtual microphones, whose coherence is known exactly. */
    bool isMicrophonePair = false;
};

DrawnModel drawnModel(const ResponseRequest& request);

/** Whether the request plays this room from its strongest channel, as a mono room: stereo with a
    dead or doubled channel, or an array of no known geometry. */
bool playsOneChannel(const RoomModel& room, const ResponseRequest& request);
} // namespace tailfit
