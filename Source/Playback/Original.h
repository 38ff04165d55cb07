#pragma once

#include "Model/Response.h"
#include "Space/Spatialise.h"

namespace tailfit
{
/** Returns a response with the pickup's channels, as far as mixing can give them. */
Signal mixedToPickup(const Response& response, const Pickup& pickup);

/** A measurement made ready to stand in for a draw: its onset at leadSeconds, no longer than the
    given time, at the draw's rate, and with the pickup's channels as far as mixing can give them.
    Where it cannot, the front channels carry the measurement and the others are silent. */
Response alignOriginal(const Response& original, const Pickup& pickup, double sampleRate,
                       double longestSeconds);
} // namespace tailfit
