#pragma once

#include "Model/Layout.h"

namespace tailfit
{
/** The audio that a reverb runs on. */
struct Setup
{
    /** From 8 to 768 kHz. */
    double sampleRate = 48000;

    /** The output has any layout but true stereo and discrete. The input is mono, stereo, or the
        same as the output. */
    Layout input = Layout::stereo, output = Layout::stereo;

    bool operator==(const Setup&) const = default;
};

/** What the host says about one block. */
struct Transport
{
    double beatsPerMinute = 120;

    /** In a bounce, a block waits for its room, so the result does not depend on timing. */
    bool isOffline = false;

    /** By a switch of the host's own. It acts as the bypass control does. */
    bool isBypassed = false;
};
} // namespace tailfit
