#pragma once

#include "Dsp/Signal.h"
#include "Model/Finding.h"
#include "Model/Layout.h"

#include <string>

namespace tailfit
{
/** Every synthesised response starts this long before its onset. The onset is time zero in a
    model. */
inline constexpr double leadSeconds = 0.001;

/** The direct sound of a pulse is what arrives within this time of its onset. */
inline constexpr double directSeconds = 0.0025;

/** A channel's direct sound arrives no later than this, which allows for microphones 17 m apart. */
inline constexpr double latestDirectSeconds = 0.05;

/** An impulse response and the meaning of its channels. */
struct Response
{
    Signal signal;
    Layout layout = Layout::mono;
};

/** Who made a sound and the terms of its use, as an audio file's tags hold them. */
struct Attribution
{
    std::string credit, licence;
};

/** A response as read from a file. Its samples are unaltered, finite and not all zero. */
struct Measurement
{
    Response response;
    std::string name;

    /** What the reader assumed or found. */
    Findings findings = {};

    /** If the user named the layout, every channel counts, even one that looks like a loopback. */
    bool isLayoutGiven = false;

    Attribution attribution = {};

    /** Whether its stereo channels are the ears of a dummy head. */
    bool isBinaural = false;
};
} // namespace tailfit
