#pragma once

#include "Playback/Shaping.h"

namespace tailfit
{
/** Evens the spectrum of a draw, so that rooms that are equally loud on pink noise are also about
    equally loud on speech and drums. No gain can do that alone: a room with weak bass is quiet on a
    kick drum and loud on castanets.

    A minimum-phase filter removes only what lies outside a corridor around a typical room's
    spectrum, and evenBass() then fills the notches that single bass notes would fall into. All
    channels get the same filter. The amount runs from 0, which changes nothing, to 1. */
void balance(ResponseParts& parts, double amount, double limitDb);
} // namespace tailfit
