#pragma once

#include "Model/RoomModel.h"

#include <span>

namespace tailfit::restore
{
/** The bands below this one, at 0 and 25 Hz, hold wind and traffic rather than a room. */
inline constexpr size_t firstAudibleBand = 2;

/** Returns the band whose centre is nearest to a frequency. */
size_t nearestBand(const RoomModel& room, double hz);

/** Returns a band's energy after the direct sound. */
double reverberantEnergy(const ChannelModel& channel, size_t band);

/** Returns the level of each band's reverberation over that of a typical room, plus a constant. */
std::vector<double> departuresDb(const RoomModel& room);

/** Returns the decay time of some bands, from the time in which their energy after the direct sound
    falls by rangeDb. It is the geometric mean over those bands and all channels. */
double decaySecondsOver(const RoomModel& room, size_t firstBand, size_t lastBand, double rangeDb);

double medianOf(std::span<const double> values);
} // namespace tailfit::restore
