#pragma once

#include "Model/Layout.h"

#include <cstdint>
#include <span>

namespace tailfit
{
/** The sample rate and bus layouts that a reverb runs with. */
struct Setup
{
    /** From 8 to 768 kHz. */
    double sampleRate = 48000;

    /** The output has any layout that isPlayable(), or is an array. The input is mono, stereo, or
        the same as a playable output. Any other input is heard on a head, through a stereo output.
     */
    Layout input = Layout::stereo, output = Layout::stereo;

    bool operator==(const Setup&) const = default;
};

/** What the host says about one block. */
struct Transport
{
    double beatsPerMinute = 120;

    /** True in an offline render, or bounce. Each block then waits for any fit or draw, so that
        the result does not depend on timing. */
    bool isOffline = false;

    /** The host's own bypass switch. It has the same effect as the bypass control. */
    bool isBypassed = false;

    /** Room tone that starts in this block takes its noise from this and from the seed. Give each
        place in a project its own, so that pieces of fill do not repeat each other. */
    uint64_t place = 0;

    /** The block's samples of each sidechain channel. It is empty if no sidechain is connected. */
    std::span<const float* const> sidechain = {};
};
} // namespace tailfit
