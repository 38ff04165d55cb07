#include "Files/Audio/Decoder.h"
#include "Files/Audio/RepairHeader.h"
#include "Files/Text.h"

#include <algorithm>

namespace tailfit
{
namespace
{
class SoundDecoder : public Decoder
{
public:
    SoundDecoder(OpenFile& file, RepairedFile repaired)
        : sound(file, std::move(repaired.view), SFM_READ, found), gain(repaired.gain)
    {
        if (const auto problem = sound.problem(); !sound.isOpen())
            throw DamagedAudio(problem);

        labels = std::move(repaired.labels);
        info = std::move(repaired.info);
        info.sampleRate = found.samplerate;
        info.numChannels = static_cast<size_t>(found.channels);
        if (found.frames >= 0 && found.frames < SF_COUNT_MAX)
            info.numSamples = found.frames;
        info.wholeSeconds = repaired.statedSizeRatio *
                            static_cast<double>(info.numSamples.value_or(0)) / info.sampleRate;
        for (const auto kind : {SF_STR_TITLE, SF_STR_COMMENT})
            if (const auto* text = sf_get_string(sound.get(), kind))
                info.description += " " + oneLine(text);
    }

    size_t read(float* interleaved, size_t mostSamples) override
    {
        const auto count = static_cast<size_t>(std::max<sf_count_t>(
            sf_readf_float(sound.get(), interleaved, static_cast<sf_count_t>(mostSamples)), 0));
        if (const auto problem = sound.problem(); !problem.empty())
            throw DamagedAudio(problem);

        for (size_t i = 0; i < count * info.numChannels && gain != 1; ++i)
            interleaved[i] *= gain;
        return count;
    }

    std::optional<uint64_t> seekBefore(uint64_t sample) override
    {
        if ((found.format & SF_FORMAT_TYPEMASK) == SF_FORMAT_OGG)
            sample -= std::min(sample, static_cast<uint64_t>(preRollSeconds * info.sampleRate));
        const auto wanted = static_cast<sf_count_t>(sample);
        const auto isThere = sf_seek(sound.get(), wanted, SEEK_SET) == wanted;
        return sound.problem().empty() && isThere ? std::optional(sample) : std::nullopt;
    }

private:
    SF_INFO found{};
    SoundFile sound;
    float gain;
};
} // namespace

std::unique_ptr<Decoder> openSoundDecoder(OpenFile& file)
{
    auto repaired = repairHeader(file);

    // libsndfile would call a file with very many channels malformed.
    checkAudioFormat({limits::lowestSampleRate, repaired.info.numChannels});
    if (!repaired.holdsMpeg)
        return std::make_unique<SoundDecoder>(file, std::move(repaired));
    return openMediaDecoder(file, AudioKind::mp3, {}, repaired.view.start, repaired.view.length,
                            repaired.info.extent == AudioExtent::cutShort);
}

std::unique_ptr<Decoder> openOggLinkDecoder(OpenFile& file, uint64_t start, uint64_t length)
{
    constexpr size_t firstPageBytes = 512;
    RepairedFile link{{"", start, length}, {}};
    link.labels = labelsOfOgg(file.read(start, firstPageBytes));
    return std::make_unique<SoundDecoder>(file, std::move(link));
}
} // namespace tailfit
