#pragma once

#include "Engine/Routing.h"
#include "Reverb/Setup.h"

#include <array>
#include <vector>

namespace tailfit
{
/** One channel added to another. */
struct Feed
{
    size_t from = 0, to = 0;
    float gain = 1;
};

/** How a setup's input reaches its output: directly, and through the sends that feed the room.

    There is one send for a mono input and for a mono or Ambisonic output. Otherwise there is a left
    and a right one, and a third for a centre speaker. The LFE neither feeds nor gets the room. */
struct Buses
{
    /** Throws Error for a setup that cannot be played. */
    explicit Buses(const Setup& setup);

    /** The layout to draw: the output's, or true stereo if that is preferred and can be played. */
    Layout responseLayout(bool prefersTrueStereo) const;

    /** From the sends to the outputs. */
    Routing routingOf(Layout response) const;

    Layout input, output;
    size_t numInputs, numSends = 1, numOutputs;
    std::vector<Feed> dry, sends;
};

/** Whether a channel counts towards the left and the right meter. */
std::array<bool, 2> metersOf(Layout layout, size_t channel);
} // namespace tailfit
