#pragma once

#include "Model/Sound.h"

namespace tailfit
{
/** Interpolates between two rooms, giving `from` at 0 and `to` at 1. Times and levels are
    interpolated geometrically. An intermediate room has the higher sample rate, the layout with
    more channels, and neither early samples nor a SoundField. To preserve directions, spatialise
   both rooms first. */
Modelled morph(const Modelled& from, const Modelled& to, double amount);
} // namespace tailfit
