#pragma once

#include "Model/EarlySamples.h"
#include "Model/RoomModel.h"

#include <variant>

namespace tailfit
{
enum class ModelledKind
{
    room,
    filter // A cabinet or a filter, whose direct sound is all that it has, and so always plays.
};

/** Plays a draw of its model. */
struct Modelled
{
    RoomModel model;
    EarlySamples early = {};

    /** The silence that is played before the draw, if the response had no direct sound. */
    double preDelaySeconds = 0;
    ModelledKind kind = ModelledKind::room;
};

/** The samples of a whole response, with the rate and the channels of its model. */
struct SampledResponse
{
    Signal signal;

    /** The time in the signal of the model's time zero. All other times count from there. */
    double onsetSeconds = 0;
};

/** The hand-over time of a band that never meets its noise. */
inline constexpr double noHandOverSeconds = 1000;

/** Where a sampled response gives way to a drawn tail. */
struct HandOver
{
    /** By channel and band, the middle of the crossfade, shortly before the band meets its noise.
     */
    std::vector<std::vector<double>> seconds;

    /** The time at which the samples end or start to fade out. */
    double usableSeconds = 0;

    /** Whether the drawn tail carries on from usableSeconds. If not, it does so only in a band
        whose decay is lengthened. */
    bool isContinued = false;
};

/** A room that plays as it was recorded, with a drawn tail in place of its noise. */
struct Extended
{
    RoomModel model;
    SampledResponse samples = {};
    HandOver handOver = {};

    /** Whether the first arrival is a direct sound, which the Direct control can take out. */
    bool hasDirect = false;
};

enum class SampledKind
{
    echoes, // A spring or a delay, whose decay the model follows but whose detail it does not.
    effect, // A gate, a swell or a rhythm, which the model does not follow.
    filter  // A cabinet or a filter.
};

/** Plays as it was recorded. Its model is never drawn: it gives the decay times that are shown, the
    time at which Early meets Tail, and the gains by which Decay edits echoes. */
struct Sampled
{
    RoomModel model;
    SampledResponse samples = {};
    SampledKind kind = SampledKind::effect;
};

/** The three ways in which a room can play. */
using Sound = std::variant<Modelled, Extended, Sampled>;
} // namespace tailfit
