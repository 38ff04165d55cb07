#pragma once

#include "Cli/Command.h"
#include "Files/Audio/AudioWriter.h"
#include "Files/OutputKind.h"

namespace tailfit::cli
{
using Inputs = std::initializer_list<std::filesystem::path>;

/** Fails before any long work if the output is one of the inputs, or cannot be written. */
void checkWritable(const std::filesystem::path& output, Inputs inputs = {});

/** The same, and checkOutputKind() too. An empty path, which stands for no output, passes. */
void checkOutput(const std::filesystem::path& output, OutputKind kind, Inputs inputs = {});

/** Writes an HTML report, unless that would replace another kind of file. */
void saveReport(const std::filesystem::path& path, std::string_view html);

/** An audio file to write, as -o and --bits describe it. */
struct AudioOutput
{
    std::filesystem::path path;
    SampleFormat samples = SampleFormat::float32;

    Arguments arguments(std::string placeholder, std::string help);

    void check(Inputs inputs = {}) const;

    /** Writes a whole signal, and returns the gain in decibels that kept it from clipping. */
    double save(const Signal& signal, Layout layout = Layout::discrete,
                const Attribution& attribution = {}) const;

    /** Closes a streamed file, prints its format, and says if its peak was over full scale. */
    void finish(AudioWriter& writer, const AudioFormat& format, uint64_t numSamples) const;

    /** Returns the notes and warnings that finish() prints after the format. */
    std::vector<std::string> remarks(const AudioWriter& writer, const AudioFormat& format) const;
};

/** Such as "stereo, 48000 Hz, 2.31 s". */
std::string describeAudio(Layout layout, size_t numChannels, double sampleRate, double seconds);
} // namespace tailfit::cli
