#pragma once

#include "Model/Response.h"
#include "Model/RoomModel.h"

#include <algorithm>

namespace tailfit
{
/** The crossfade from a channel's measured samples to the draw, in seconds after the onset. */
struct MeasuredJoin
{
    double startSeconds = 0, endSeconds = 0;
};

inline MeasuredJoin measuredJoin(const ChannelModel& channel, double sampleRate)
{
    const auto end = static_cast<double>(channel.measuredEarly.size()) / sampleRate - leadSeconds;
    return {std::max(end - 0.02, end / 2), end};
}
} // namespace tailfit
