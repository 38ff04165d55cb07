#pragma once

#include "Dsp/Maths.h"
#include "Model/RoomModel.h"

namespace tailfit::test
{
/** Independent channels with one slope and a mean gain of 1 in every band, and no direct sound. */
inline RoomModel plainRoom(double t60Seconds, double sampleRate = 48000, size_t numChannels = 1)
{
    RoomModel room;
    room.sampleRate = sampleRate;
    room.layout = numChannels == 1 ? Layout::mono : Layout::stereo;
    const BandDecay band{{{sixtyDecibels / t60Seconds, t60Seconds}}};
    room.channels.assign(numChannels, {std::vector(numBandsAt(sampleRate), band)});
    return room;
}
} // namespace tailfit::test
