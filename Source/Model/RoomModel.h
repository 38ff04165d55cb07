#pragma once

#include "Dsp/Bands.h"
#include "Dsp/Maths.h"
#include "Model/BandDecay.h"
#include "Model/Colour.h"
#include "Model/Layout.h"
#include "Model/SoundField.h"

#include <array>
#include <complex>

namespace tailfit
{
/** One of the pulses that make up an arrival. Its delay is from the arrival's time, and may be
    negative. */
struct Pulse
{
    double delaySeconds = 0;
    double gain = 1;
};

/** A discrete arrival, which is synthesised as pulses through a minimum-phase filter. */
struct Reflection
{
    double seconds = 0; // Measured from the onset.
    std::array<float, numOctaves> gainsDb{};
    bool inverted = false;

    /** If false, as after a fit, the channel's bands already include this energy and the
        reflection only places it in time. If true, the reflection is added to the bands exactly
        as given. */
    bool added = false;

    /** The pulses have a nearly flat spectrum together, and give the arrival its phase and its
        spread in time. An empty list stands for one pulse of gain 1. */
    std::vector<Pulse> pulses = {};
};

/** An echo's height is given at these frequencies, which are four bands apart. */
inline constexpr std::array echoFrequenciesHz{280.0, 707.0, 1782.0, 4490.0, 11314.0};

/** A burst that stands out of the tail, such as a slap or one beat of a flutter. The channel's
    bands already include its energy, and the echo only places that energy in time. */
struct Echo
{
    /** The middle of the burst, measured from the onset. */
    double seconds = 0;
    double widthSeconds = 0.002;

    /** Its power over that of the tail around it. */
    std::array<float, echoFrequenciesHz.size()> heightsDb{};
};

/** An isolated resonance: amplitude * cos(2 pi hz t + phase) with an exponential decay. The
    amplitude is in gain per second. The channel's bands already include the mode's energy. */
struct Mode
{
    double hz = 0;
    double t60Seconds = 1;
    double amplitude = 0;
    double phase = 0;
};

struct ChannelModel
{
    /** There are numBandsAt(sampleRate) bands. The channel is silent if none of them has a
        slope. */
    std::vector<BandDecay> bands;

    /** The same response analysed with ISO 3382 octave filters, from octave 0 upwards. These
        have finer time resolution than the bands. They are optional, and must be cleared by any
        change to the bands that is not also applied to them. */
    std::vector<BandDecay> octaves;

    /** The reflections are sorted by time, and the first is the direct sound. */
    std::vector<Reflection> reflections;
    std::vector<Mode> modes;

    Colour colour;
    std::vector<Echo> echoes = {};

    /** The time after the onset up to which the channel holds only direct sound, if that arrives
        late or is a burst, as a clap is. At 0, it is one pulse at the first reflection. */
    double directEndSeconds = 0;
};

/** The statistical model of early reflections (Badeau 2019). Image sources arrive as a Poisson
    process at a rate of imageRate * (t + flightSeconds)^2 per second. */
struct EarlyModel
{
    double imageRate = 5e5;
    double flightSeconds = 0.01;

    /** The mixing time, by which the image sources have merged into Gaussian noise. */
    double mixingSeconds = 0.05;

    /** The bands fade in between these two times. Both are 0 after a fit. */
    double riseStartSeconds = 0;
    double riseEndSeconds = 0;

    /** The degree, from 0 to 1, to which gaps between image sources stay silent instead of being
        filled with noise up to the bands' power. A low density sets it, and presets do not store
        it. */
    double sparseness = 0;
};

/** Returns the imageRate of a room of volume V, which is 4 pi c^3 / V. */
constexpr double imageRateOf(double cubicMetres)
{
    return 4 * pi * (speedOfSound * speedOfSound * speedOfSound) / cubicMetres;
}

/** Coherence between channels in one band, from startSeconds until the next span starts. */
struct CoherenceSpan
{
    double startSeconds = 0;

    /** The complex coherence of channels i and j < i is at pairIndex(i, j). It is E[x_i
        conj(x_j)] divided by the geometric mean of the two powers. */
    std::vector<std::complex<float>> pairs;
};

constexpr size_t pairIndex(size_t i, size_t j)
{
    return i * (i - 1) / 2 + j;
}

/** The stochastic model of a room. A "draw" is one random response synthesised from it. Times
    are in seconds and frequencies in hertz, so a model can be drawn at any sample rate.

        RoomModel room;
        auto& channel = room.channels.emplace_back();
        channel.bands.assign(numBandsAt(room.sampleRate),
                             {.slopes = {{.power = 1, .t60Seconds = 2}}});
        const auto t30 = decaySecondsAt(room, 1000); // See Model/DecayCurve.h.
*/
struct RoomModel
{
    /** The measurement's sample rate. It sets the model's bandwidth and the default rate of a
        draw. */
    double sampleRate = 48000;
    Layout layout = Layout::mono;
    std::vector<ChannelModel> channels;
    EarlyModel early;

    /** For each band, the coherence spans in order of time. If it is empty, the channels are
        independent. */
    std::vector<std::vector<CoherenceSpan>> coherence;

    SoundField field;
};
} // namespace tailfit
