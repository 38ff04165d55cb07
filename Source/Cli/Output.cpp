#include "Cli/Output.h"

#include "Cli/Arguments.h"
#include "Cli/Console.h"
#include "Cli/Interrupt.h"
#include "Dsp/Maths.h"
#include "Files/FileSystem.h"
#include "Files/Text.h"
#include "Files/WholeFile.h"

namespace tailfit::cli
{
void checkWritable(const std::filesystem::path& output, Inputs inputs)
{
    if (output == "-")
        throw UsageError("'-' does not stand for standard output here: name a file");

    for (const auto& input : inputs)
        if (isSameFile(input, output))
            throw Error("cannot write " + inQuotes(output) + ": it is also an input");
    const AtomicFile trial(output);
}

void checkOutput(const std::filesystem::path& output, OutputKind kind, Inputs inputs)
{
    if (output.empty())
        return;
    checkWritable(output, inputs);
    checkOutputKind(output, kind);
}

void saveReport(const std::filesystem::path& path, std::string_view html)
{
    checkOutputKind(path, OutputKind::report);
    writeFile(path, html);
}

void AudioOutput::check(Inputs inputs) const
{
    checkOutput(path, OutputKind::audio, inputs);
}

Arguments AudioOutput::arguments(std::string placeholder, std::string help)
{
    return {outputArgument(path, std::move(placeholder), std::move(help)),
            {"--bits", "16|24|32", "Integers of 16 or 24 bits, or 32-bit float (default)",
             oneOf(samples, {{"16", SampleFormat::int16},
                             {"24", SampleFormat::int24},
                             {"32", SampleFormat::float32}})}};
}

double AudioOutput::save(const Signal& signal, Layout layout, const Attribution& attribution) const
{
    const AudioFormat format{signal.sampleRate, signal.numChannels(), layout,
                             samples,           signal.numSamples(),  attribution};
    AudioWriter writer(path, format);
    writer.write(signal, signal.numSamples());
    finish(writer, format, signal.numSamples());
    return writer.gainDb();
}

void AudioOutput::finish(AudioWriter& writer, const AudioFormat& format, uint64_t numSamples) const
{
    if (isInterrupted())
        throw Cancelled();

    writer.finish(ProgressBar().progress());
    printMessage("Wrote " + inQuotes(path) + ": " +
                 describeAudio(format.layout, format.numChannels, format.sampleRate,
                               static_cast<double>(numSamples) / format.sampleRate));
    for (const auto& line : remarks(writer, format))
        printMessage(line);
}

std::vector<std::string> AudioOutput::remarks(const AudioWriter& writer,
                                              const AudioFormat& format) const
{
    std::vector<std::string> lines;
    if (lowerCaseExtension(path) == ".amb" && format.layout != Layout::fuma)
        lines.emplace_back(
            "Warning: Other programs take an .amb file to be FuMa, and this one is not.");

    if (writer.gainDb() < 0)
        lines.push_back("Note: Turned the whole file down by " + withDecimals(-writer.gainDb(), 2) +
                        " dB, so that it does not clip. A 32-bit float WAV would keep its level.");
    else if (writer.peak() > 1.01f)
        lines.push_back("Note: The peak is +" + withDecimals(gainToDb(writer.peak()), 1) +
                        " dBFS. The file keeps it, but a player may clip.");
    return lines;
}

std::string describeAudio(Layout layout, size_t numChannels, double sampleRate, double seconds)
{
    return (layout == Layout::discrete ? counted(numChannels, "channel")
            : layout.as<Sensors>()     ? describeLayout(layout)
                                       : layoutName(layout)) +
           ", " + withDecimals(sampleRate, 0) + " Hz, " + withDecimals(seconds, 2) + " s";
}
} // namespace tailfit::cli
