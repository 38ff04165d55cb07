#pragma once

#include "Playback/Request.h"
#include "Playback/Shaping.h"
#include "Synthesis/Draw.h"

namespace tailfit
{
/** The parts of the request's room, which has no second room. The samples' channels are mixed to
    the layout that is played. A channel that no mix can give is silent. */
ResponseParts sampledParts(const Extended& room, const ResponseRequest& request,
                           const DrawOptions& options, const Progress& progress);
ResponseParts sampledParts(const Sampled& room, const ResponseRequest& request,
                           const Progress& progress);

/** The time after the onset at which a channel's direct sound ends. */
double directEndSeconds(const ChannelModel& channel);
} // namespace tailfit
