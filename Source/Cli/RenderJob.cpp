#include "Cli/RenderJob.h"

#include "Cli/Console.h"
#include "Cli/DryChannels.h"
#include "Cli/RenderLayouts.h"
#include "Files/Audio/BroadcastInsert.h"
#include "Files/Audio/BroadcastUpdate.h"
#include "Files/Audio/LayoutMarks.h"
#include "Files/Text.h"
#include "Model/LayoutConversion.h"

#include <algorithm>

namespace tailfit::cli
{
namespace
{
constexpr size_t renderBlockSamples = 8192;

/** An upper bound on pre-delay plus response, used only to choose between WAV and RF64. */
constexpr double longestTailSeconds = 2 * limits::longestSeconds;

Signal signalOf(api::Audio audio)
{
    return {audio.sampleRate, std::move(audio.channels)};
}

bool holdsSound(const Signal& block)
{
    return std::ranges::any_of(
        block.channels, [](const auto& channel)
        { return std::ranges::any_of(channel, [](float x) { return x != 0; }); });
}
} // namespace

RenderJob::RenderJob(const RenderSettings& settingsToUse, std::filesystem::path pathOfDry)
    : settings(settingsToUse), dryPath(std::move(pathOfDry)),
      dry(dryPath, chooseDryChannels(settings, dryPath, messages)),
      isLfe(dry.isWholeTrack() && dry.info().numChannels == 1 && !settings.inputLayout &&
            isLfeLeg(dryPath, dry.info().channelMask)),
      setup(renderSetup(settings, dryPath, dry, messages))
{
    if (!isLfe)
        return;
    if (!hasLfe(setup.output))
        setup.output = Layout::mono;
    messages.emplace_back("Note: The input is an LFE, so it is passed on dry. Use --input-layout "
                          "mono to give it reverb.");
}

AudioFormat RenderJob::formatFor(const AudioOutput& output)
{
    // The reader has put labelled channels into the only order that a WAV's mask can describe.
    // AIFF and CAF can describe the file's own.
    const auto container = audioFormatFor(output.path);
    const auto stored = dry.info().storedLayout.value_or(setup.input);
    if (!settings.outputLayout && areEquivalent(stored, setup.output) &&
        (container == FileFormat::aiff || container == FileFormat::caf))
        setup.output = stored;

    const auto numDry = static_cast<double>(dry.info().numSamples.value_or(0));
    AudioFormat format{setup.sampleRate, numChannelsOf(setup.output), setup.output, output.samples,
                       static_cast<uint64_t>(numDry + longestTailSeconds * setup.sampleRate)};
    format.software = renderSignature;
    if (isLfe || format.numChannels > 1)
        format.channelMask = isLfe ? lfeChannelMask : dry.info().channelMask;
    format.broadcast = metadataFor(output, format);
    return format;
}

BroadcastChunks RenderJob::metadataFor(const AudioOutput& output, const AudioFormat& format)
{
    auto file = OpenFile::forReading(dryPath);
    auto chunks = readBroadcastChunks(file);
    if (chunks.empty())
        chunks = broadcastChunksOf(dry.info().cameraTime, format.sampleRate);
    auto updated = updateBroadcastChunks(
        chunks, {format.sampleRate, format.numChannels, bitsPerSample(output.path, output.samples),
                 dry.isWholeTrack() && setup.input == setup.output,
                 validUtf8(oneLine(toUtf8(output.path.filename()))),
                 validUtf8(oneLine(toUtf8(dryPath.filename()))), format.software});

    const auto container = audioFormatFor(output.path);
    if (!chunks.empty() && !holdsBroadcastChunks(container))
        messages.push_back("Warning: The format of " + inQuotes(output.path.filename()) +
                           " has no place for the input's timecode, scene and take (bext and "
                           "iXML). Write a .wav to keep them.");
    else if (!chunks.ixml.empty() && updated.ixml.empty())
        messages.push_back("Warning: The iXML of " + inQuotes(dryPath.filename()) +
                           " is damaged, and was left out.");

    for (const auto& [name, chunk] :
         {std::pair("bext", &updated.bext), std::pair("iXML", &updated.ixml)})
        if (container == FileFormat::flac && chunk->size() > largestFlacChunkBytes)
        {
            chunk->clear();
            messages.push_back(
                std::string("Warning: The ") + name + " of " + inQuotes(dryPath.filename()) +
                " is too large for FLAC, and was left out. Write a .wav to keep it.");
        }
    return updated;
}

Signal RenderJob::asLfe(Signal block) const
{
    auto placed =
        Signal::silence(block.sampleRate, numChannelsOf(setup.output), block.numSamples());
    placed.channels[channelWith(SpeakerRole::lfe, setup.output).value_or(0)] =
        std::move(block.channels.front());
    return placed;
}

api::Player RenderJob::playerFor(const api::Observer& observer) const
{
    auto heard = settings.heard;
    heard.layout = setup.output.as<Sensors>() ? "" : layoutName(setup.output);
    return api::Player(*settings.room, heard,
                       {setup.sampleRate, layoutName(setup.input), settings.beatsPerMinute,
                        toUtf8(dryPath.filename())},
                       observer);
}

uint64_t RenderJob::play(const std::function<void(const Signal&)>& take, const Progress& progress,
                         const std::function<void(const std::string&)>& onNote)
{
    auto observer = observerOf(progress);
    observer.onNote = onNote;
    observer.onWarning = [this](const std::string& sentence)
    { messages.push_back("Warning: " + sentence); };
    auto player = playerFor(observer);

    const auto numDry = std::max(static_cast<double>(dry.info().numSamples.value_or(0)), 1.0);
    uint64_t numPlayed = 0;
    auto hasSound = false, hasInput = false;
    const auto handOver = [&](const Signal& wet)
    {
        progress.report(std::min(static_cast<double>(numPlayed) / numDry, 1.0), "Rendering");
        numPlayed += wet.numSamples();
        hasSound = hasSound || holdsSound(wet);
        take(wet);
    };

    for (Signal block; dry.read(block, renderBlockSamples) > 0;)
    {
        hasInput = hasInput || holdsSound(block);
        handOver(isLfe ? asLfe(block)
                       : signalOf(player.render({setup.sampleRate, block.channels})));
    }
    if (numPlayed == 0)
        throw Error(inQuotes(dryPath) + " is empty: it holds no samples");

    // Silence leaves no tail, so fill is as long as its input.
    for (Signal tail; hasInput && !isLfe &&
                      (tail = signalOf(player.nextTail(renderBlockSamples))).numSamples() > 0;)
        handOver(tail);
    if (!hasSound && !hasInput && (settings.acceptsSilence || isLfe))
        messages.emplace_back("Note: The input is silent, and so is the result.");
    else if (!hasSound)
        throw Error(inQuotes(dryPath) + " is silent, or the controls let nothing through");
    for (auto& line : findingLines(dry.findings()))
        messages.push_back(std::move(line));
    return numPlayed;
}
} // namespace tailfit::cli
