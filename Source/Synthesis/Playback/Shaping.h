#pragma once

#include "Model/Controls.h"
#include "Model/Response.h"

namespace tailfit
{
/** A response with its onset at leadSeconds, as two signals that add up to it. */
struct ResponseParts
{
    Response reverberant;

    /** As many channels, but short. */
    Signal direct;

    /** Where the early part ends and the tail begins, after the onset. */
    double mixingSeconds = 0.05;
};

/** Moves a channel's first directSeconds, counted from its own arrival, into the direct part. */
void takeDirect(ResponseParts& parts, size_t channel, double arrivalSeconds);

/** Applies a gain and every shaping control but Compare, in this order: the parts' levels with the
    attack, width, tone, gate, reverse. */
Response shape(const ResponseParts& parts, const Controls& controls, double gain = 1);
} // namespace tailfit
