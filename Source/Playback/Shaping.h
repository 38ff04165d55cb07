#pragma once

#include "Playback/Tone.h"

namespace tailfit
{
/** A response as two signals that add up to it. */
struct ResponseParts
{
    Response reverberant;

    /** The direct sound has the same number of channels, but is short. */
    Signal direct;

    /** The time after the onset at which the early part ends and the tail begins. */
    double mixingSeconds = 0.05;

    /** The time of the onset in both signals. */
    double onsetSeconds = leadSeconds;
};

/** Early and Tail cross between these multiples of the mixing time. */
inline constexpr double tailFadeStart = 0.8, tailFadeEnd = 1.2;

/** Moves what a channel holds up to a time after the onset into the direct part. */
void separateDirectSound(ResponseParts& parts, size_t channel, double endSeconds);

/** How much of the loudness that Attack takes is given back. */
struct AttackMakeUp
{
    double share = 1, mostDb = 0;
};

/** Applies a gain and every shaping control except Compare. The order is: levels and attack, width,
    gate, tone, reverse. With Reverse on, the gate follows the tone, so that it sets the length. */
Response shape(ResponseParts parts, const Controls& controls, double gain, AttackMakeUp makeUp,
               ToneStage stage = ToneStage::whole);
} // namespace tailfit
