#include "Files/Audio/AudioReader.h"

#include "Dsp/Error.h"
#include "Files/Audio/Broadcast.h"
#include "Files/Audio/Decoder.h"
#include "Files/Text.h"
#include "Model/ChannelNames.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace tailfit
{
namespace
{
/** Returns where the audio starts after an ID3 tag. */
uint64_t endOfId3Tag(OpenFile& file)
{
    uint64_t size = 0;
    for (const auto byte : file.read(6, 4))
        size = size << 7 | (static_cast<uint8_t>(byte) & 0x7fU);
    return std::min(10 + size, file.size());
}

std::unique_ptr<Decoder> openDecoder(OpenFile& file, AudioKind kind, std::optional<size_t> track)
{
    const auto start = kind == AudioKind::id3Tag ? endOfId3Tag(file) : 0;
    if (kind == AudioKind::id3Tag)
    {
        kind = audioKindOf(file.read(start, signatureBytes));
        if (kind == AudioKind::unknown || kind == AudioKind::id3Tag)
            kind = AudioKind::mp3;
    }

    switch (kind)
    {
    case AudioKind::rewText:
        return openRewDecoder(file);
    case AudioKind::flac:
        return openFlacDecoder(file, kind, start, file.size() - start);
    case AudioKind::ogg:
        return openOggDecoder(file, start);
    case AudioKind::mp3:
    case AudioKind::mp1Or2:
    case AudioKind::adts:
    case AudioKind::mp4:
    case AudioKind::matroska:
    case AudioKind::mxf:
    case AudioKind::transportStream:
    case AudioKind::wavPack:
        return openMediaDecoder(file, kind, track);
    default:
        break;
    }

    try
    {
        return openSoundDecoder(file);
    }
    catch (const DamagedAudio&)
    {
        // libsndfile lacks CAF's lossy codecs, and rejects Apple Lossless as FFmpeg writes it.
        if (kind != AudioKind::caf)
            throw;
        return openMediaDecoder(file, kind);
    }
}
} // namespace

void checkAudioFormat(const AudioInfo& info)
{
    if (info.numChannels > limits::maxChannels)
        throw UnusableAudio("has " + counted(info.numChannels, "channel") + ", and the limit is " +
                            std::to_string(limits::maxChannels));
    if (info.sampleRate < limits::lowestSampleRate || info.sampleRate > limits::highestSampleRate)
        throw UnusableAudio("has a sample rate of " + withDecimals(info.sampleRate, 0) +
                            " Hz, and the limits are " + withDigits(limits::lowestSampleRate) +
                            " to " + withDigits(limits::highestSampleRate) + " Hz");
}

struct AudioReader::Stream
{
    Stream(const std::filesystem::path& pathToRead, std::optional<size_t> trackToRead)
        : path(pathToRead), track(trackToRead), file(OpenFile::forReading(pathToRead)),
          decoder(open()), info(decoder->info), channelOrder(applyLabels(decoder->labels, info))
    {
    }

    std::unique_ptr<Decoder> open()
    {
        const auto head = file.read(0, signatureBytes);
        if (head.empty())
            fail("is empty");
        if (const auto other = describeOtherFormat(head); !other.empty())
            fail("is " + std::string(other));

        try
        {
            auto opened = openDecoder(file, audioKindOf(head), track);
            checkAudioFormat(opened->info);
            for (auto* text : {&opened->info.attribution.credit, &opened->info.attribution.licence})
                *text = validUtf8(oneLine(*text), limits::longestTextBytes);
            opened->info.layoutOfTrackNames = layoutOfChannelNames(
                trackNamesOf(readBroadcastChunks(file), opened->info.numChannels));
            return opened;
        }
        catch (const DamagedAudio& cause)
        {
            fail(hasAudioSignature(head)
                     ? "is damaged, or in an unknown encoding (" + std::string(cause.what()) + ")"
                     : "is not an audio file");
        }
        catch (const UnusableAudio& complaint)
        {
            fail(complaint.what());
        }
    }

    size_t decode(size_t mostSamples)
    {
        try
        {
            interleaved.resize(mostSamples * info.numChannels);
            return decoder->read(interleaved.data(), mostSamples);
        }
        catch (const DamagedAudio& cause)
        {
            fail("is damaged at " + timeOf(0) + " (" + cause.what() + ")");
        }
        catch (const UnusableAudio& complaint)
        {
            fail(complaint.what());
        }
    }

    /** After a failure, the stream is of no more use. */
    bool seekBefore(uint64_t sample)
    {
        try
        {
            const auto reached = decoder->seekBefore(sample);
            position = reached.value_or(position);
            hasEnded = false;
            return reached.has_value();
        }
        catch (const DamagedAudio&)
        {
            return false;
        }
        catch (const UnusableAudio&)
        {
            return false;
        }
    }

    void checkLength(uint64_t numSamples, double longestSeconds) const
    {
        const auto samplesPerSecond = info.sampleRate * static_cast<double>(info.numChannels);
        const auto maxSeconds =
            std::min(longestSeconds, static_cast<double>(limits::mostSamples) / samplesPerSecond);
        if (static_cast<double>(numSamples) / info.sampleRate > maxSeconds)
            fail("is longer than the limit of " + withDecimals(maxSeconds, 1) + " s" +
                 (maxSeconds < longestSeconds ? " for its rate and channels" : "") +
                 ": trim it to the response, or find the room of a recording with 'tailfit match'");
    }

    /** Appends up to mostSamples to the wanted channels, or to all. Returns how many were read. */
    size_t append(Signal& signal, size_t mostSamples, std::span<const size_t> wanted = {})
    {
        // A piece stays in the first-level cache while its channels are taken out one by one.
        constexpr size_t valuesInPiece = 8192;
        const auto piece = valuesInPiece / info.numChannels;
        size_t total = 0;
        while (total < mostSamples)
        {
            const auto count = decode(std::min(piece, mostSamples - total));
            hasEnded = count == 0;
            if (hasEnded)
                break;

            checkFinite(count);
            for (size_t c = 0; c < info.numChannels; ++c)
                if (wanted.empty() || std::ranges::count(wanted, c) > 0)
                    appendChannel(signal.channels[c], c, count);
            total += count;
            position += count;
        }
        return total;
    }

    void appendChannel(std::vector<float>& channel, size_t c, size_t numSamples) const
    {
        const auto start = channel.size();
        channel.resize(start + numSamples);
        for (size_t n = 0; n < numSamples; ++n)
            channel[start + n] = interleaved[n * info.numChannels + channelOrder[c]];
    }

    void checkFinite(size_t numSamples) const
    {
        // Counting vectorises, and a search does not.
        uint32_t numFinite = 0;
        for (size_t i = 0; i < numSamples * info.numChannels; ++i)
            numFinite += std::abs(interleaved[i]) < std::numeric_limits<float>::infinity() ? 1 : 0;
        if (numFinite == numSamples * info.numChannels)
            return;

        for (size_t i = 0; i < numSamples * info.numChannels; ++i)
            if (!std::isfinite(interleaved[i]))
                fail(std::string(std::isnan(interleaved[i]) ? "has NaN (not a number) samples"
                                                            : "has infinite samples") +
                     ", the first in channel " + std::to_string(i % info.numChannels + 1) + " at " +
                     timeOf(i / info.numChannels));
    }

    std::string timeOf(size_t offset) const
    {
        return withDecimals(static_cast<double>(position + offset) / info.sampleRate, 3) + " s";
    }

    [[noreturn]] void fail(const std::string& complaint) const
    {
        throw Error(inQuotes(path) + " " + complaint);
    }

    std::filesystem::path path;
    std::optional<size_t> track;
    OpenFile file;
    std::unique_ptr<Decoder> decoder;
    AudioInfo& info;
    std::vector<size_t> channelOrder;
    uint64_t position = 0;
    bool hasEnded = false;
    std::vector<float> interleaved;
};

AudioReader::AudioReader(const std::filesystem::path& path, std::optional<size_t> track)
    : stream(std::make_unique<Stream>(path, track))
{
}

AudioReader::~AudioReader() = default;

const AudioInfo& AudioReader::info() const
{
    return stream->info;
}

size_t AudioReader::read(Signal& block, size_t mostSamples, std::span<const size_t> wanted)
{
    block.sampleRate = info().sampleRate;
    block.channels.resize(info().numChannels);
    for (auto& channel : block.channels)
        channel.clear();
    return stream->append(block, mostSamples, wanted);
}

const std::vector<size_t>& AudioReader::channelOrder() const
{
    return stream->channelOrder;
}

uint64_t AudioReader::position() const
{
    return stream->position;
}

void AudioReader::seekBefore(uint64_t sample)
{
    const auto reopen = [this] { stream = std::make_unique<Stream>(stream->path, stream->track); };
    const auto nearSamples = static_cast<uint64_t>(2 * preRollSeconds * info().sampleRate);
    sample = std::min(sample, std::max<uint64_t>(info().numSamples.value_or(sample + 1), 1) - 1);
    if (sample < position() && (!canSeek || sample <= nearSamples))
        reopen();
    if (!canSeek || (sample >= position() && sample - position() <= nearSamples))
        return;

    canSeek = stream->seekBefore(sample);
    if (!canSeek)
        reopen();
}

Signal AudioReader::readAll(double longestSeconds)
{
    const auto claimed = info().numSamples.value_or(0);
    stream->checkLength(claimed - std::min(stream->position, claimed), longestSeconds);

    auto signal = Signal::silence(info().sampleRate, info().numChannels, 0);

    // A header may claim any length, so no more than the samples of a long room are reserved.
    constexpr uint64_t mostReservedSamples = 1 << 22;
    for (auto& channel : signal.channels)
        channel.reserve(std::min<uint64_t>(claimed, mostReservedSamples / info().numChannels));
    while (stream->append(signal, size_t{1} << 16) > 0)
        stream->checkLength(signal.numSamples(), longestSeconds);
    for (auto& channel : signal.channels)
        channel.shrink_to_fit();
    return signal;
}

Findings AudioReader::findings() const
{
    const auto numHeld = stream->hasEnded ? stream->position : info().numSamples.value_or(0);
    const auto seconds = static_cast<double>(numHeld) / info().sampleRate;
    const auto wholeSeconds = info().wholeSeconds > seconds ? info().wholeSeconds : 0;
    const auto name = validUtf8(toUtf8(stream->path.filename()));
    switch (info().extent)
    {
    case AudioExtent::lengthRepaired:
        return {{FindingCode::headerRepaired, {}, {name}}};
    case AudioExtent::cutShort:
        return {{FindingCode::fileCut, {seconds, wholeSeconds}, {name}}};
    case AudioExtent::linksLeftOut:
        return {{FindingCode::linksLeftOut, {seconds, wholeSeconds}, {name}}};
    case AudioExtent::whole:
        break;
    }
    return {};
}

Signal readAudio(const std::filesystem::path& path, double longestSeconds)
{
    return AudioReader(path).readAll(longestSeconds);
}

std::string_view audioWildcards()
{
    return "*.wav;*.wave;*.bwf;*.rf64;*.w64;*.aif;*.aiff;*.aifc;*.caf;*.flac;*.ogg;*.oga;*.opus;"
           "*.mp3;*.amb;*.ambix;*.irs;*.sdir;*.wv;*.m4a;*.aac;*.mp4;*.m4v;*.mov;*.qta;*.3gp;*.webm;"
           "*.weba;*.mka;*.mkv;*.mxf;*.mts;*.m2ts;*.m2t;*.ts;*.txt";
}

bool looksLikeAudio(const std::filesystem::path& path)
{
    // Most text is not REW's, and .ts is also TypeScript. WavPack's correction files begin as its
    // audio files do.
    const auto extension = lowerCaseExtension(path);
    const auto wildcards = std::string(audioWildcards()) + ";";
    return (extension != ".wvc" && hasAudioSignature(peekFile(path, signatureBytes))) ||
           (extension != ".txt" && extension != ".ts" &&
            wildcards.find("*" + extension + ";") != std::string::npos);
}
} // namespace tailfit
