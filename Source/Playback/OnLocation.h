#pragma once

#include "Model/Location.h"
#include "Playback/Request.h"
#include "Playback/Shaping.h"
#include <span>

namespace tailfit
{
// A room with a Location carries the whole sound, where any other adds reverberation to a dry one.
// In a morph, each of these applies by that room's share.

/** Places the direct sound, gives the response any tone that was matched, and removes its lead. */
void putOnLocation(ResponseParts& parts, const ResponseRequest& request);

/** Returns the gain for levelled playback, given that which a room with no Location would get. */
double locationGain(const ResponseParts& parts, const ResponseRequest& request, double usualGain);

/** Returns the mean power gain of a response in each band, on the scale of pinkLoudness(). As far
    as a spectrum is given, the means are those for a sound that has it. */
LocationBands bandPowerGains(const Response& response, std::span<const float> spectrum,
                             double spectrumBinHz);
} // namespace tailfit
