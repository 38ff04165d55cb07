#pragma once

#include "Model/EarlySamples.h"
#include "Synthesis/BandTarget.h"
#include "Synthesis/CoherenceMixer.h"

namespace tailfit
{
class PlaneWaveNoise;

/** The model's targets for each channel in one band. */
struct TargetBand
{
    std::vector<BandTarget> channels;
    CoherenceMixer coherence;
};

/** The model's bands and octaves on one transform. */
struct SynthesisBanks
{
    SynthesisBanks(PaddedFft transform, size_t numFittedOctaves);

    PaddedFft fft;
    FilterBank bands, octaves;
};

/** The low bands of a response with a tail are worked on at this rate. */
inline constexpr double lowBandRate = 8000;

/** The equal-power crossfade from the head of a response to its tail. */
struct TailJoin
{
    TailJoin(double start, double sampleRate);

    void fadeIn(std::span<float> tail) const;
    void fadeOut(std::span<float> head) const;

    /** These are measured from the onset. */
    double startSeconds, endSeconds;

    /** The tail's gains, from this sample on. */
    size_t firstSample;
    std::vector<float> rise;
};

/** The data that all steps of a draw share. It depends on the model, but not on the seed.

    The head of a response holds everything that needs a resolution of milliseconds, and is drawn
    through the model's filter bank. A long response also has a tail, which is smooth and is drawn
    much more cheaply. A short one is all head. */
struct SynthesisContext
{
    SynthesisContext(const RoomModel& model, const EarlySamples& samples, double outputRate,
                     double length, PlaneWaveNoise* wavesOfArray = nullptr);

    double secondsAt(size_t sample) const;

    const RoomModel& room;
    const EarlySamples& early;

    /** An array takes its noise from here. Other channels are mixed from independent noise. */
    PlaneWaveNoise* waves;

    double sampleRate, seconds;
    std::optional<TailJoin> join;

    /** The head outlasts the join, so that its filters can ring out. */
    double headSeconds;
    SynthesisBanks head;
    std::vector<TargetBand> bands, octaves;

    /** The bands from here on do not reach the output, except through their overlap with lower
        ones while those are conditioned. */
    size_t numHeardBands;
};

/** A room of 88.2 kHz or more is drawn at a lower rate if the output rate allows that. */
double workingRate(double roomRate, double outputRate);
} // namespace tailfit
