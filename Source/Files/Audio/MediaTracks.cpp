#include "Files/Audio/MediaTracks.h"

#include "Files/Audio/Decoder.h"
#include "Files/Audio/Timecode.h"
#include "Files/Bytes.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <span>

namespace tailfit
{
namespace
{
std::span<AVStream*> tracksOf(const AVFormatContext& format)
{
    return {format.streams, format.nb_streams};
}

bool isAudioTrack(const AVStream* track)
{
    return track->codecpar->codec_type == AVMEDIA_TYPE_AUDIO;
}

std::optional<Timecode> timecodeTagOf(const AVDictionary* tags)
{
    const auto* tag = av_dict_get(tags, "timecode", nullptr, 0);
    return tag != nullptr ? parseTimecode(tag->value) : std::nullopt;
}

/** A phone states its mean rate, so this returns the nearest that timecode has: a whole number, or
    1000/1001 of 24 or of a multiple of 30. */
std::optional<double> timecodeRateNear(AVRational stated)
{
    const auto rate = stated.den > 0 ? av_q2d(stated) : 0, whole = std::round(rate);
    if (whole < 23 || whole > 240)
        return std::nullopt;
    const auto hasSlowForm = std::fmod(whole, 24) == 0 || std::fmod(whole, 30) == 0;
    return hasSlowForm && rate < whole * 0.9995 ? whole * 1000 / 1001 : whole;
}

/** FFmpeg gives no frame rate for an MXF without a picture. It is the edit rate of a track in the
    header: local tag 4B01 of SMPTE ST 377-1. */
std::optional<double> mxfEditRate(OpenFile& file)
{
    constexpr std::string_view tagAndLength{"\x4b\x01\x00\x08", 4};
    const auto header = file.read(0, 1 << 18);
    for (auto at = header.find(tagAndLength); at != std::string::npos && at + 12 <= header.size();
         at = header.find(tagAndLength, at + 1))
    {
        const auto number = [&](size_t offset)
        { return static_cast<int>(unpack(header.substr(at + offset, 4), ByteOrder::big)); };
        if (const auto rate = timecodeRateNear({number(4), number(8)}))
            return rate;
    }
    return std::nullopt;
}

/** A timecode track's own rate comes before that of the picture, which may be twice as high. */
std::optional<double> frameRateOf(const AVFormatContext& format)
{
    for (const auto type : {AVMEDIA_TYPE_DATA, AVMEDIA_TYPE_VIDEO})
        for (const auto* track : tracksOf(format))
            if (track->codecpar->codec_type == type &&
                (type == AVMEDIA_TYPE_VIDEO || timecodeTagOf(track->metadata)))
                for (const auto stated : {track->avg_frame_rate, track->r_frame_rate})
                    if (const auto rate = timecodeRateNear(stated))
                        return rate;
    return std::nullopt;
}
} // namespace

const AVCodec* allowedDecoderOf(AVCodecID id)
{
    constexpr std::array allowed{AV_CODEC_ID_AAC,    AV_CODEC_ID_AAC_LATM, AV_CODEC_ID_AC3,
                                 AV_CODEC_ID_ALAC,   AV_CODEC_ID_EAC3,     AV_CODEC_ID_FLAC,
                                 AV_CODEC_ID_MP1,    AV_CODEC_ID_MP2,      AV_CODEC_ID_MP3,
                                 AV_CODEC_ID_OPUS,   AV_CODEC_ID_S302M,    AV_CODEC_ID_VORBIS,
                                 AV_CODEC_ID_WAVPACK};
    const auto isAllowed = std::count(allowed.begin(), allowed.end(), id) > 0 ||
                           std::string_view(avcodec_get_name(id)).starts_with("pcm_");
    return isAllowed ? avcodec_find_decoder(id) : nullptr;
}

std::vector<AVStream*> playableTracks(const AVFormatContext& format)
{
    // A transport stream may announce a track that it does not carry.
    const auto isTransport = std::string_view(format.iformat->name) == "mpegts";
    std::vector<AVStream*> playable;
    for (auto* track : tracksOf(format))
        if (isAudioTrack(track) && allowedDecoderOf(track->codecpar->codec_id) != nullptr &&
            (!isTransport || track->codecpar->ch_layout.nb_channels > 0))
            playable.push_back(track);
    return playable;
}

AVStream& chooseAudioTrack(const AVFormatContext& format, std::optional<size_t> wanted)
{
    const auto playable = playableTracks(format);
    if (wanted.value_or(0) >= playable.size())
    {
        for (const auto* track : tracksOf(format))
            if (const auto id = track->codecpar->codec_id;
                isAudioTrack(track) && allowedDecoderOf(id) == nullptr)
                throw UnusableAudio("has audio in a codec that Tailfit does not read (" +
                                    std::string(avcodec_get_name(id)) +
                                    "): convert it to WAV or FLAC");
        throw UnusableAudio("has no audio track");
    }

    const auto marked =
        std::ranges::find_if(playable, [](const AVStream* track)
                             { return (track->disposition & AV_DISPOSITION_DEFAULT) != 0; });
    auto* chosen = !wanted && marked != playable.end() ? *marked : playable[wanted.value_or(0)];
    for (auto* track : tracksOf(format))
        track->discard = track == chosen ? AVDISCARD_DEFAULT : AVDISCARD_ALL;
    return *chosen;
}

TimeStamp cameraTimeOf(const AVFormatContext& format, const AVStream& audio, OpenFile& file,
                       AudioKind kind)
{
    auto start = timecodeTagOf(format.metadata);
    for (const auto* track : tracksOf(format))
        if (!start)
            start = timecodeTagOf(track->metadata);
    if (!start)
        return {};

    auto rate = frameRateOf(format);
    if (!rate && kind == AudioKind::mxf)
        rate = mxfEditRate(file);
    if (!rate)
        return {};

    // An edit list may start the sound after the picture.
    const auto delaySeconds =
        static_cast<double>(std::max<int64_t>(audio.start_time, 0)) * av_q2d(audio.time_base);
    return {secondsSinceMidnight(*start, *rate) + delaySeconds, rate, start->isDropFrame};
}
} // namespace tailfit
