#include "Files/Audio/AudioWriter.h"

#include "Dsp/Error.h"
#include "Files/Audio/LayoutMarks.h"
#include "Files/Audio/SoundFile.h"
#include "Files/Text.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace tailfit
{
namespace
{
/** WAV and AIFF store sizes in 32 bits. This limit leaves room for the header. */
constexpr uint64_t maxSmallFileBytes = UINT32_MAX - (1 << 16);

int containerFor(const std::string& extension, const AudioFormat& format)
{
    if (extension == ".aif" || extension == ".aiff" || extension == ".aifc")
        return SF_FORMAT_AIFF;
    if (extension == ".caf")
        return SF_FORMAT_CAF;
    if (extension == ".flac")
        return SF_FORMAT_FLAC;
    if (extension == ".w64")
        return SF_FORMAT_W64;
    if (format.mostSamples > maxSmallFileBytes / (sizeof(float) * format.numChannels))
        return SF_FORMAT_RF64;

    // Given no mask, libsndfile labels four channels of an extensible WAV as speakers. Layouts
    // without a mask are therefore written as plain WAV.
    const auto isAmb = extension == ".amb" && format.layout == Layout::fuma;
    return isAmb || channelMaskOf(format.layout) != 0 ? SF_FORMAT_WAVEX : SF_FORMAT_WAV;
}

int encodingFor(int container, SampleFormat samples)
{
    if (samples == SampleFormat::int16)
        return SF_FORMAT_PCM_16;
    return samples == SampleFormat::int24 || container == SF_FORMAT_FLAC ? SF_FORMAT_PCM_24
                                                                         : SF_FORMAT_FLOAT;
}

void markLayout(SNDFILE* handle, const AudioFormat& format, int container)
{
    // These are in the order of the bits of a WAV channel mask.
    constexpr std::array speakers{SF_CHANNEL_MAP_LEFT,
                                  SF_CHANNEL_MAP_RIGHT,
                                  SF_CHANNEL_MAP_CENTER,
                                  SF_CHANNEL_MAP_LFE,
                                  SF_CHANNEL_MAP_REAR_LEFT,
                                  SF_CHANNEL_MAP_REAR_RIGHT,
                                  SF_CHANNEL_MAP_FRONT_LEFT_OF_CENTER,
                                  SF_CHANNEL_MAP_FRONT_RIGHT_OF_CENTER,
                                  SF_CHANNEL_MAP_REAR_CENTER,
                                  SF_CHANNEL_MAP_SIDE_LEFT,
                                  SF_CHANNEL_MAP_SIDE_RIGHT,
                                  SF_CHANNEL_MAP_TOP_CENTER,
                                  SF_CHANNEL_MAP_TOP_FRONT_LEFT,
                                  SF_CHANNEL_MAP_TOP_FRONT_CENTER,
                                  SF_CHANNEL_MAP_TOP_FRONT_RIGHT,
                                  SF_CHANNEL_MAP_TOP_REAR_LEFT,
                                  SF_CHANNEL_MAP_TOP_REAR_CENTER,
                                  SF_CHANNEL_MAP_TOP_REAR_RIGHT};

    std::vector<int> map;
    for (size_t bit = 0; bit < speakers.size(); ++bit)
        if ((channelMaskOf(format.layout) >> bit & 1) != 0)
            map.push_back(speakers[bit]);

    if (map.size() == format.numChannels)
        sf_command(handle, SFC_SET_CHANNEL_MAP_INFO, map.data(),
                   static_cast<int>(map.size() * sizeof(int)));
    if (format.layout == Layout::fuma && container == SF_FORMAT_WAVEX)
        sf_command(handle, SFC_WAVEX_SET_AMBISONIC, nullptr, SF_AMBISONIC_B_FORMAT);
    if (format.numChannels > 2 && layoutName(format.layout) != layoutName(Layout::discrete) &&
        container != SF_FORMAT_W64)
        sf_set_string(handle, SF_STR_COMMENT, layoutComment(format.layout).c_str());
}
} // namespace

struct AudioWriter::Stream
{
    Stream(const std::filesystem::path& pathToWrite, const AudioFormat& format)
        : path(pathToWrite), file(pathToWrite), numChannels(format.numChannels)
    {
        const auto extension = lowerCaseExtension(path);
        if (extension == ".mp3" || extension == ".ogg" || extension == ".m4a")
            fail("Tailfit writes WAV, AIFF, CAF, FLAC and Wave64");
        if (numChannels == 0)
            fail("there are no channels");

        const auto container = containerFor(extension, format);
        const auto encoding = encodingFor(container, format.samples);
        holdsFloats = encoding == SF_FORMAT_FLOAT;
        stepsToFullScale = encoding == SF_FORMAT_PCM_16 ? 0x1p15f : 0x1p23f;
        isSmall = container == SF_FORMAT_WAV || container == SF_FORMAT_WAVEX ||
                  container == SF_FORMAT_AIFF;

        SF_INFO info{0, static_cast<int>(std::lround(format.sampleRate)),
                     static_cast<int>(numChannels), container | encoding};
        if (sf_format_check(&info) == SF_FALSE)
            fail("this format cannot hold " + counted(numChannels, "channel") + " at " +
                 std::to_string(info.samplerate) + " Hz");
        sound.emplace(file.contents(), FileView(), SFM_WRITE, info);
        check();

        // A PEAK chunk contains a timestamp, and identical audio should give identical files.
        // Where libsndfile plans none, as in RF64, switching the chunk off would add one.
        if (double unused = 0;
            sf_command(sound->get(), SFC_GET_SIGNAL_MAX, &unused, sizeof(unused)) == SF_TRUE)
            sf_command(sound->get(), SFC_SET_ADD_PEAK_CHUNK, nullptr, SF_FALSE);
        sf_command(sound->get(), SFC_SET_CLIPPING, nullptr, SF_TRUE);
        markLayout(sound->get(), format, container);
    }

    void write(const Signal& block, size_t start, size_t count)
    {
        interleaved.resize(count * numChannels);
        for (size_t c = 0; c < numChannels; ++c)
            for (size_t n = 0; n < count; ++n)
                interleaved[n * numChannels + c] = block.channels[c][start + n];

        for (const auto sample : interleaved)
        {
            if (!std::isfinite(sample))
                fail("the audio has NaN or infinite samples");
            peak = std::max(peak, std::abs(sample));
        }

        // When it clips, libsndfile rounds down. It leaves whole steps as they are.
        if (!holdsFloats)
            for (auto& sample : interleaved)
                sample = std::rint(std::clamp(sample, -1.0f, 1.0f) * stepsToFullScale) /
                         stepsToFullScale;

        sf_writef_float(sound->get(), interleaved.data(), static_cast<sf_count_t>(count));
        check();
        if (isSmall && file.contents().size() > maxSmallFileBytes)
            fail("it passes this format's limit of 4 GB: use .w64 or .caf");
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
    size_t numChannels;
    bool holdsFloats = true, isSmall = true;
    float stepsToFullScale = 1, peak = 0;
    std::vector<float> interleaved;
};

AudioWriter::AudioWriter(const std::filesystem::path& path, const AudioFormat& format)
    : stream(std::make_unique<Stream>(path, format))
{
}

AudioWriter::~AudioWriter() = default;

void AudioWriter::write(const Signal& block, size_t numSamples)
{
    constexpr size_t piece = 4096;
    for (size_t start = 0; start < numSamples; start += piece)
        stream->write(block, start, std::min(piece, numSamples - start));
}

void AudioWriter::finish()
{
    stream->sound->close();
    stream->check();
    stream->file.commit();
}

float AudioWriter::peak() const
{
    return stream->peak;
}

bool AudioWriter::clipped() const
{
    return !stream->holdsFloats && stream->peak > 1;
}

void writeAudio(const std::filesystem::path& path, const Signal& signal, Layout layout)
{
    AudioWriter writer(path, {signal.sampleRate, signal.numChannels(), layout,
                              SampleFormat::float32, signal.numSamples()});
    writer.write(signal, signal.numSamples());
    writer.finish();
}

void writeAudio(const std::filesystem::path& path, const Response& response)
{
    writeAudio(path, response.signal, response.layout);
}
} // namespace tailfit
