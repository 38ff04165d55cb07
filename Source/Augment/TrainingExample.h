#pragma once

/* The Augment layer makes endless new rooms from a few real ones, for training models of speech.
   docs/reference/training-rooms.md has the method.

       const std::vector prototypes{prototypeOf(office, 16000), prototypeOf(hall, 16000)};
       const auto example = drawExample(prototypes, {.t60Seconds = Range{0.2, 1}}, seed);
       const Signal wet = convolved(speech, example.response);
*/

#include "Augment/RoomPrototype.h"
#include "Dsp/Progress.h"
#include "Dsp/Signal.h"

namespace tailfit
{
/** The lowest and the highest value, between which one is drawn uniformly. A T60 is uniform in its
 * logarithm. */
using Range = std::array<double, 2>;

struct TrainingRanges
{
    double sampleRate = 16000;

    /** Mono, or an array of omnidirectional microphones. */
    Layout layout = Layout::mono;

    /** The broadband T30 and direct ratio of the first channel, as Analysis measures them. If one
        is empty, it scatters about each prototype's own. */
    std::optional<Range> t60Seconds = {}, directRatioDb = {};
    Range azimuthDegrees{-180, 180}, elevationDegrees{0, 0};

    /** How long the target goes on after the direct sound. At 0, it is the direct sound alone. */
    double earlySeconds = 0;
};

/** Throws Error, naming the range that cannot be met. */
void checkRanges(const TrainingRanges& ranges);

struct TrainingExample
{
    /** The first channel of the response has an energy of 1. The target is part of it, and as long.
     */
    Signal response, target;

    size_t prototype = 0;
    double azimuthDegrees = 0, elevationDegrees = 0;
};

/** The prototypes must have been made for the ranges' sample rate, and there must be one. */
TrainingExample drawExample(std::span<const RoomPrototype> prototypes, const TrainingRanges& ranges,
                            uint64_t seed, const Progress& progress = {});

/** Returns a sound through each channel of a response, cut to the sound's length. */
Signal convolved(std::span<const float> sound, const Signal& response,
                 const Progress& progress = {});
} // namespace tailfit
