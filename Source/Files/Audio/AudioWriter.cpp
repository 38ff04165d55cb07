#include "Files/Audio/AudioWriter.h"

#include "Dsp/Error.h"
#include "Dsp/Maths.h"
#include "Files/Audio/BroadcastInsert.h"
#include "Files/Audio/LayoutMarks.h"
#include "Files/Audio/LayoutWriting.h"
#include "Files/Audio/SoundFile.h"
#include "Files/Limits.h"
#include "Files/OutputKind.h"
#include "Files/Text.h"
#include "Model/Room.h"

#include <algorithm>
#include <cmath>

namespace tailfit
{
namespace
{
/** WAV and AIFF store sizes in 32 bits. This limit leaves room for the header. */
constexpr uint64_t maxSmallFileBytes = UINT32_MAX - (1 << 16);

constexpr size_t writtenPieceSamples = 4096;

uint32_t channelMaskFor(const AudioFormat& format)
{
    if (format.numChannels == 1 && format.channelMask == lfeChannelMask)
        return lfeChannelMask;
    return layoutOfMask(format.channelMask, format.numChannels) == format.layout &&
                   format.numChannels > 2
               ? format.channelMask
               : channelMaskOf(format.layout);
}

int containerFor(const std::filesystem::path& path, const AudioFormat& format,
                 size_t numMetadataBytes)
{
    switch (audioFormatFor(path))
    {
    case FileFormat::aiff:
        return SF_FORMAT_AIFF;
    case FileFormat::caf:
        return SF_FORMAT_CAF;
    case FileFormat::flac:
        return SF_FORMAT_FLAC;
    case FileFormat::wave64:
        return SF_FORMAT_W64;
    default:
        break;
    }
    if (format.mostSamples >
        (maxSmallFileBytes - numMetadataBytes) / (sizeof(float) * format.numChannels))
        return SF_FORMAT_RF64;

    // Given no mask, libsndfile labels four channels of an extensible WAV as speakers. Layouts
    // without a mask are therefore written as plain WAV.
    const auto isAmb = lowerCaseExtension(path) == ".amb" && format.layout == Layout::fuma;
    return isAmb || channelMaskFor(format) != 0 ? SF_FORMAT_WAVEX : SF_FORMAT_WAV;
}

int encodingFor(int bits)
{
    return bits == floatBits ? SF_FORMAT_FLOAT : bits == 24 ? SF_FORMAT_PCM_24 : SF_FORMAT_PCM_16;
}

void markTags(SNDFILE* handle, const AudioFormat& format, int container)
{
    for (const auto& [tag, text] : {std::pair(SF_STR_ARTIST, format.attribution.credit),
                                    std::pair(SF_STR_COPYRIGHT, format.attribution.licence),
                                    std::pair(SF_STR_SOFTWARE, format.software)})
        if (!text.empty() && container != SF_FORMAT_W64)
            sf_set_string(handle, tag, oneLine(validUtf8(text, limits::longestTextBytes)).c_str());
}
} // namespace

int bitsPerSample(const std::filesystem::path& path, SampleFormat samples)
{
    if (samples == SampleFormat::int16)
        return 16;
    return samples == SampleFormat::int24 || audioFormatFor(path) == FileFormat::flac ? 24
                                                                                      : floatBits;
}

void SampleRange::include(std::span<const float> samples)
{
    for (const auto sample : samples)
    {
        lowest = std::min(lowest, sample);
        highest = std::max(highest, sample);
    }
}

float SampleRange::peak() const
{
    return std::max(highest, -lowest);
}

double SampleRange::gainToFitDb(int bits) const
{
    const auto steps = std::ldexp(1.0, bits - 1);
    if (bits == floatBits ||
        (std::rint(highest * steps) < steps && std::rint(lowest * steps) >= -steps))
        return 0;

    // The peak stays under the last step, which meters count as clipped. Whole hundredths of a
    // decibel make the gain that is reported exact.
    return std::floor(100 * gainToDb((1 - 2 / steps) / peak())) / 100;
}

struct AudioWriter::Stream
{
    Stream(const std::filesystem::path& pathToWrite, const AudioFormat& format)
        : path(pathToWrite), file(pathToWrite), numChannels(format.numChannels),
          bits(bitsPerSample(path, format.samples)), bytesPerSample(static_cast<size_t>(bits) / 8),
          gain(dbToGain(format.gainDb)),
          broadcast(format.broadcast, format.software, audioFormatFor(path),
                    {static_cast<uint64_t>(std::lround(format.sampleRate)), numChannels,
                     bytesPerSample, channelMaskFor(format)},
                    commentToWrite(format.layout)),
          numMetadataBytes(broadcast.numBytes()), layout(format.layout),
          channelMask(channelMaskFor(format))
    {
        checkOutputKind(path, OutputKind::audio);
        if (numChannels == 0)
            fail("there are no channels");

        const auto container = containerFor(path, format, numMetadataBytes);
        if (bits != floatBits)
            waitingFloats.emplace(path);
        isSmall = container == SF_FORMAT_WAV || container == SF_FORMAT_WAVEX ||
                  container == SF_FORMAT_AIFF;

        SF_INFO info{0, static_cast<int>(std::lround(format.sampleRate)),
                     static_cast<int>(numChannels), container | encodingFor(bits)};
        if (sf_format_check(&info) == SF_FALSE)
            fail("this format cannot hold " + counted(numChannels, "channel") + " at " +
                 std::to_string(info.samplerate) + " Hz");
        file.contents().write(0, std::string(numMetadataBytes, '\0').data(), numMetadataBytes);
        sound.emplace(file.contents(), FileView{"", numMetadataBytes}, SFM_WRITE, info);
        check();

        // A PEAK chunk contains a timestamp, and identical audio should give identical files.
        // Where libsndfile plans none, as in RF64, switching the chunk off would add one.
        if (double unused = 0;
            sf_command(sound->get(), SFC_GET_SIGNAL_MAX, &unused, sizeof(unused)) == SF_TRUE)
            sf_command(sound->get(), SFC_SET_ADD_PEAK_CHUNK, nullptr, SF_FALSE);
        sf_command(sound->get(), SFC_SET_CLIPPING, nullptr, SF_TRUE);
        markLayout(sound->get(), format.layout, container);
        markTags(sound->get(), format, container);
    }

    void write(const Signal& block, size_t start, size_t count)
    {
        interleaved.resize(count * numChannels);
        for (size_t c = 0; c < numChannels; ++c)
            for (size_t n = 0; n < count; ++n)
                interleaved[n * numChannels + c] =
                    static_cast<float>(gain * block.channels[c][start + n]);

        if (!std::ranges::all_of(interleaved, [](float sample) { return std::isfinite(sample); }))
            fail("the audio has NaN or infinite samples");
        range.include(interleaved);

        numValues += interleaved.size();
        if (isSmall && numValues * bytesPerSample + numMetadataBytes > maxSmallFileBytes)
            fail("it passes this format's limit of 4 GB: use .w64 or .caf");
        if (!waitingFloats)
            return encode();
        auto& floats = waitingFloats->contents();
        floats.write(floats.size(), interleaved.data(), interleaved.size() * sizeof(float));
    }

    void encodeWaitingFloats(const Progress& progress)
    {
        auto& floats = waitingFloats->contents();
        const auto stepsToFullScale = std::ldexp(1.0, bits - 1);
        const auto scale = dbToGain(range.gainToFitDb(bits)) * stepsToFullScale;
        for (uint64_t done = 0; done < numValues; done += interleaved.size())
        {
            progress.report(static_cast<double>(done) / static_cast<double>(numValues), "Writing");
            interleaved.resize(
                std::min<uint64_t>(writtenPieceSamples * numChannels, numValues - done));
            const auto numBytes = interleaved.size() * sizeof(float);
            if (floats.read(done * sizeof(float), interleaved.data(), numBytes) != numBytes)
                fail("its temporary file was cut short");

            // libsndfile would round down, but it leaves whole steps as they are.
            for (auto& sample : interleaved)
                sample = static_cast<float>(std::rint(sample * scale) / stepsToFullScale);
            encode();
        }
        waitingFloats.reset();
    }

    void encode()
    {
        sf_write_float(sound->get(), interleaved.data(), std::ssize(interleaved));
        check();
    }

    void check() const
    {
        if (const auto problem = sound->problem(); !problem.empty())
            fail(problem);
    }

    [[noreturn]] void fail(const std::string& cause) const
    {
        throw Error("cannot write " + inQuotes(path) + ": " + cause);
    }

    std::filesystem::path path;
    AtomicFile file;
    std::optional<SoundFile> sound;

    /** It is there only for an integer format, and is never committed. */
    std::optional<AtomicFile> waitingFloats;
    size_t numChannels;
    int bits;
    size_t bytesPerSample;
    double gain;
    BroadcastInsert broadcast;
    size_t numMetadataBytes;
    Layout layout;
    uint32_t channelMask;
    uint64_t numValues = 0;
    bool isSmall = true;
    SampleRange range;
    std::vector<float> interleaved;
};

AudioWriter::AudioWriter(const std::filesystem::path& path, const AudioFormat& format)
    : stream(std::make_unique<Stream>(path, format))
{
}

AudioWriter::~AudioWriter() = default;

void AudioWriter::write(const Signal& block, size_t numSamples)
{
    for (size_t start = 0; start < numSamples; start += writtenPieceSamples)
        stream->write(block, start, std::min(writtenPieceSamples, numSamples - start));
}

void AudioWriter::finish(const Progress& progress)
{
    if (stream->waitingFloats)
        stream->encodeWaitingFloats(progress);
    stream->sound->close();
    stream->check();
    stream->broadcast.finish(stream->file.contents(), stream->numValues * stream->bytesPerSample);
    writeChannelMask(stream->file.contents(), stream->layout, stream->channelMask);
    stream->file.commit();
}

float AudioWriter::peak() const
{
    return stream->range.peak();
}

double AudioWriter::gainDb() const
{
    return stream->range.gainToFitDb(stream->bits);
}

double writeAudio(const std::filesystem::path& path, const Signal& signal, Layout layout,
                  const Attribution& attribution)
{
    AudioWriter writer(path, {signal.sampleRate, signal.numChannels(), layout,
                              SampleFormat::float32, signal.numSamples(), attribution});
    writer.write(signal, signal.numSamples());
    writer.finish();
    return writer.gainDb();
}

double writeAudio(const std::filesystem::path& path, const Response& response,
                  const Attribution& attribution)
{
    return writeAudio(path, response.signal, response.layout, attribution);
}

Attribution attributionOf(const Room& room, const Room* partner)
{
    Attribution both{room.info.credit, room.info.licence};
    if (partner != nullptr)
        for (const auto& [text, more] : {std::pair(&both.credit, partner->info.credit),
                                         std::pair(&both.licence, partner->info.licence)})
            if (!more.empty() && more != *text)
                text->append(text->empty() ? "" : "; ").append(more);
    return both;
}
} // namespace tailfit
