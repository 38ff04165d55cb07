#pragma once

#include "Dsp/Progress.h"
#include "Files/Audio/Broadcast.h"
#include "Model/Response.h"

#include <cstdint>
#include <filesystem>
#include <memory>
#include <span>

namespace tailfit
{
struct Room;

enum class SampleFormat
{
    float32,
    int24,
    int16
};

struct AudioFormat
{
    double sampleRate = 48000;
    size_t numChannels = 1;

    /** The layout is stored as a comment, and as a channel mask if WAV defines one for it. */
    Layout layout = Layout::discrete;

    /** FLAC cannot store floats, so it uses int24 in their place. */
    SampleFormat samples = SampleFormat::float32;

    /** An upper bound on the length, if it is known. A WAV that could exceed 4 GB is written as
        RF64. */
    uint64_t mostSamples = 0;

    /** This goes into the tags for artist and copyright, in every format but Wave64. */
    Attribution attribution = {};

    /** This goes into the tag for software, or in Wave64 into a chunk of filler. */
    std::string software = {};

    /** These are left out of a format that cannot hold them. */
    BroadcastChunks broadcast = {};

    /** A gain for every sample, which comes before any that prevents clipping. */
    double gainDb = 0;

    /** This is written in place of the layout's usual mask, if it stands for the same layout. */
    uint32_t channelMask = 0;
};

inline constexpr int floatBits = 32;

/** Returns 16 or 24 for the integers that a file of this name gets, or else floatBits. */
int bitsPerSample(const std::filesystem::path& path, SampleFormat samples);

/** The lowest and the highest of some samples. */
struct SampleRange
{
    float lowest = 0, highest = 0;

    void include(std::span<const float> samples);
    float peak() const;

    /** Returns the gain that keeps them from clipping in a format, which is 0 or negative. */
    double gainToFitDb(int bits) const;
};

/** Streams audio into an AtomicFile, so the file appears only when finish() is called. The ending
    selects the format, and must pass checkOutputKind(). Integers never clip: they wait as floats in
    a temporary file, and are turned down together if their peak needs it. Throws Error, naming the
    file and the cause. */
class AudioWriter
{
public:
    AudioWriter(const std::filesystem::path& path, const AudioFormat& format);
    ~AudioWriter();
    AudioWriter(const AudioWriter&) = delete;
    AudioWriter& operator=(const AudioWriter&) = delete;

    /** Writes the first numSamples samples of the block. */
    void write(const Signal& block, size_t numSamples);
    void finish(const Progress& progress = {});

    /** Returns the largest magnitude that write() was given, after the format's gain. */
    float peak() const;

    /** Returns the gain that keeps an integer format from clipping, which is 0 or negative. */
    double gainDb() const;

private:
    struct Stream;
    std::unique_ptr<Stream> stream;
};

/** These write a whole signal, as 32-bit floats if the format allows. They return gainDb(). */
double writeAudio(const std::filesystem::path& path, const Signal& signal,
                  Layout layout = Layout::discrete, const Attribution& attribution = {});
double writeAudio(const std::filesystem::path& path, const Response& response,
                  const Attribution& attribution = {});

/** Returns the credit and licence of a room. Those of a second room follow after semicolons. */
Attribution attributionOf(const Room& room, const Room* partner);
} // namespace tailfit
