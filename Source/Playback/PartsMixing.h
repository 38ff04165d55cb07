#pragma once

#include "Playback/Request.h"
#include "Playback/Shaping.h"

namespace tailfit
{
// Delays, adds and crossfades the parts of responses.

/** The sum grows to hold the signal. */
void addScaled(Signal& sum, const Signal& signal, double gain);

bool hasSilentChannel(const ResponseParts& parts);

/** Fills the silent channels from a draw that has the same rate and layout. */
void fillSilentChannels(ResponseParts& parts, ResponseParts drawn);

/** Drops what lies after a time. */
void cutOffAt(Signal& signal, double seconds);

/** If the reverberation lasts until the limit, this fades it out slowly, to end there. */
void fadeOutBy(ResponseParts& parts, double limitSeconds);

/** Puts silence before both parts. */
void delayParts(ResponseParts& parts, double seconds);

/** The same, or for a negative time makes them earlier and keeps their tone. The rate is the one
    that they were recorded at. */
void shiftParts(ResponseParts& parts, double seconds, double sourceRate);

/** Applies placeSource() to parts whose onset may lie anywhere. */
ResponseParts placeAfterPreDelay(ResponseParts parts, const ResponseRequest& request);

/** Moves the direct sound into the reverberant part, where the Direct control does not reach it. */
void mergeDirectSound(ResponseParts& parts);

/** An equal-power crossfade between two responses of one rate, whose loudness moves evenly in
    decibels from the first to the second. */
ResponseParts crossfadeParts(ResponseParts from, const ResponseParts& to, double amount);

/** A crossfade between two draws of one rate that share some of their sound. At each time its power
    lies between theirs, whether they are alike there or not. */
ResponseParts blendParts(const ResponseParts& from, const ResponseParts& to, double amount);
} // namespace tailfit
