#pragma once

#include <span>

namespace tailfit
{
/** Whether a sound holds a voice: a series of harmonics whose pitch moves. One word is enough, dry
    or in a room. A comb has harmonics that stay in place, and a boomy room a pitch but no series.
 */
bool holdsVoice(std::span<const float> samples, double sampleRate);
} // namespace tailfit
