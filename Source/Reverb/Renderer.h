#pragma once

#include "Reverb/Reverb.h"

namespace tailfit
{
/** Runs the plugin's Reverb over a stream, as a host does in a bounce. Pass the dry audio through
    process() in pieces of any size, then call nextTail() until it gives nothing. */
class Renderer
{
public:
    /** Draws the room. Throws Error for a setup that cannot be played or a draw that fails. */
    Renderer(Scene scene, const Setup& setup, double beatsPerMinute = 120);

    /** The dry piece has the channels of the setup's input; the result, those of its output. */
    Signal process(const Signal& dry);

    /** Up to so many samples of the tail. A freeze is released for it, so that it ends. */
    Signal nextTail(size_t maxSamples);

private:
    Reverb reverb;
    Setup setup;
    Transport transport;
    std::optional<size_t> tailSamplesLeft;
};

/** The usual layout of dry audio with so many channels. Throws Error if there is none. */
Layout usualLayoutFor(size_t numChannels);
} // namespace tailfit
