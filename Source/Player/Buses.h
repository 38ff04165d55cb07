#pragma once

#include "Dsp/Error.h"
#include "Engine/Routing.h"
#include "Player/Setup.h"

#include <array>
#include <vector>

namespace tailfit
{
/** One entry of a mixing matrix: a source channel is added to a destination channel with a gain. */
struct MixEntry
{
    size_t from = 0, to = 0;
    float gain = 1;
};

/** How the input channels reach the output: directly as dry sound, and through the sends, which are
    the convolver's inputs.

    One send feeds the room if the input is mono, or if the output is mono or Ambisonic. Otherwise
    there is a left and a right send, and a third if a speaker is on neither side. After those, a
    surround or Ambisonic input has a send for each channel, which only followPan() uses. The LFE
    channel neither feeds the reverb nor receives any.

    A surround or Ambisonic input reaches a stereo output through a head. Its dry sound is then left
    to VirtualSpeakers, and the sends of its channels carry their direct sound. */
struct Buses
{
    /** Throws Error for a setup that cannot be played. */
    explicit Buses(const Setup& setup);

    /** The layout in which to draw the response: the output's, or true stereo if that is
        preferred and both buses are stereo. */
    Layout responseLayout(bool prefersTrueStereo) const;

    /** The convolver's routing from the sends to the outputs, for a response in this layout. */
    Routing routingOf(const Layout& response) const;

    /** The indices of the sends, where there are several. */
    static constexpr size_t leftSend = 0, rightSend = 1, centreSend = 2;

    Layout input, output;
    bool isOnHead = false;
    size_t numInputs, numRoomSends = 1, numSends = 1, numOutputs;
    ChannelPair frontOutputs;
    std::vector<MixEntry> dry, sends;

    /** The input of each send that follows the room's. */
    std::vector<size_t> placedInputs;
};

/** Whether the input has more channels than a stereo output can play without a head. */
bool needsHead(const Setup& setup);

/** The error for an input that does not suit the output. */
Error unplayable(const Setup& setup);

/** Whether a channel counts towards the left and the right meter. */
std::array<bool, 2> metersOf(const Layout& layout, size_t channel);
} // namespace tailfit
