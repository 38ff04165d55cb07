#include "Files/Audio/CutMedia.h"
#include "Files/Audio/Decoder.h"
#include "Files/Audio/MediaFrames.h"
#include "Files/Audio/MediaTracks.h"
#include "Files/Audio/MovieLayout.h"
#include "Files/Text.h"

#include <algorithm>
#include <cmath>

namespace tailfit
{
namespace
{
/** FFmpeg numbers its speakers as the bits of a WAV channel mask. */
ChannelLabels labelsOfFfmpeg(const AVChannelLayout& layout)
{
    if (layout.order == AV_CHANNEL_ORDER_AMBISONIC)
        return {{}, AmbisonicNorm::sn3d};

    ChannelLabels labels;
    for (unsigned c = 0; c < static_cast<unsigned>(layout.nb_channels); ++c)
        labels.speakers.push_back(
            static_cast<unsigned>(av_channel_layout_channel_from_index(&layout, c)));
    return labels;
}

class MediaDecoder : public Decoder
{
public:
    MediaDecoder(OpenFile& file, AudioKind kind, std::optional<size_t> wantedTrack, uint64_t start,
                 uint64_t length, bool isRangeCut)
        : media(file, kind, start, length), track(chooseAudioTrack(media.format(), wantedTrack)),
          skipsJunk(kind == AudioKind::mp3 || kind == AudioKind::mp1Or2 ||
                    kind == AudioKind::adts || kind == AudioKind::transportStream),
          isCut(isRangeCut)
    {
        checkTrack();
        openCodec();

        // The header may understate both rate and channels, as it does for HE-AAC.
        if (!decodeFrame())
            throw DamagedAudio("no frame can be decoded");
        info.sampleRate = frame->sample_rate;
        info.numChannels = static_cast<size_t>(frame->ch_layout.nb_channels);
        labels = labelsOfFfmpeg(frame->ch_layout);
        if (kind == AudioKind::mp4)
            labels = labelsOfMovieTrack(file, media.format(), track).value_or(labels);
        readDescriptionAndLength();
        info.numTracks = playableTracks(media.format()).size();
        info.cameraTime = cameraTimeOf(media.format(), track, file, kind);
        clock.emplace(track, *frame);
    }

    size_t read(float* interleaved, size_t mostSamples) override
    {
        if (numUsed == static_cast<size_t>(frame->nb_samples) && !decodeFrame())
        {
            // Encoders' delays and containers' clocks leave this much doubt.
            const auto toleranceSeconds = 0.25 + 0.001 * info.wholeSeconds;
            const auto isShort = hasOwnLength && static_cast<double>(numRead) / info.sampleRate <
                                                     info.wholeSeconds - toleranceSeconds;
            if (isCut || isShort || isLastFrameCut)
                info.extent = AudioExtent::cutShort;
            return 0;
        }
        if (frame->sample_rate != info.sampleRate ||
            static_cast<size_t>(frame->ch_layout.nb_channels) != info.numChannels)
            throw UnusableAudio("changes its sample rate or its number of channels part way");

        const auto count = std::min(mostSamples, static_cast<size_t>(frame->nb_samples) - numUsed);
        interleaveFrame(*frame, numUsed, count, interleaved);
        numUsed += count;
        numRead += count;
        return count;
    }

    std::optional<uint64_t> seekBefore(uint64_t sample) override
    {
        const auto seconds = static_cast<double>(sample) / info.sampleRate - preRollSeconds;
        const auto timestamp = seconds > 0 ? clock->timestampAt(seconds) : std::nullopt;
        if (!timestamp || !media.seekBefore(track, *timestamp))
            return std::nullopt;

        avcodec_flush_buffers(codec.get());
        isDraining = false;

        // The libopus decoder cuts the encoder's delay from the first frame after a seek too.
        if (codec->codec_id == AV_CODEC_ID_OPUS && !decodeFrame())
            return std::nullopt;
        const auto reached = decodeFrame() ? clock->firstSampleOf(*frame) : std::nullopt;
        if (!reached ||
            static_cast<double>(*reached) / info.sampleRate > seconds + preRollSeconds / 2)
            return std::nullopt;
        numRead = *reached;
        return reached;
    }

private:
    void checkTrack() const
    {
        // A decoder allocates for each channel, so their number is checked first.
        const auto& stated = *track.codecpar;
        checkAudioFormat({limits::lowestSampleRate,
                          static_cast<size_t>(std::max(stated.ch_layout.nb_channels, 0))});

        // PCM counts each sample as a packet, but is indexed in large chunks.
        if (av_get_exact_bits_per_sample(stated.codec_id) == 0 &&
            track.nb_frames > limits::maxMediaPackets)
            throw UnusableAudio("has " + std::to_string(track.nb_frames) +
                                " packets of audio, and the limit is " +
                                std::to_string(limits::maxMediaPackets) + ": convert it to WAV");

        // The depth is in bits 103 to 107 of FLAC's STREAMINFO.
        if (LIBAVCODEC_VERSION_MAJOR < 60 && stated.codec_id == AV_CODEC_ID_FLAC &&
            stated.extradata_size == 34 && (stated.extradata[12] & 1) != 0 &&
            stated.extradata[13] >= 0x80)
            throw UnusableAudio("has FLAC of over 24 bits, which is the limit inside another "
                                "container: convert it to a .flac file");
    }

    void openCodec()
    {
        const auto& stated = *track.codecpar;
        const auto* decoder = allowedDecoderOf(stated.codec_id);
        codec.reset(avcodec_alloc_context3(decoder));
        if (!codec || !packet || !frame)
            throw std::bad_alloc();

        media.check(avcodec_parameters_to_context(codec.get(), &stated));
        codec->pkt_timebase = track.time_base;
        codec->thread_count = 1;
        codec->max_samples = limits::mostSamplesInPacket;
        if (stated.codec_id == AV_CODEC_ID_WAVPACK || stated.codec_id == AV_CODEC_ID_FLAC)
            codec->err_recognition = AV_EF_CRCCHECK | AV_EF_EXPLODE;
        if (stated.codec_id == AV_CODEC_ID_OPUS)
            codec->request_sample_fmt = AV_SAMPLE_FMT_FLT;

        // AC-3 would otherwise compress the decay's dynamic range, and have other dither after a
        // seek.
        AVDictionary* options = nullptr;
        av_dict_set(&options, "drc_scale", "0", 0);
        av_dict_set(&options, "cons_noisegen", "1", 0);
        const auto result = avcodec_open2(codec.get(), decoder, &options);
        av_dict_free(&options);
        media.check(result);
    }

    void readDescriptionAndLength()
    {
        for (const auto* tags : {media.format().metadata, track.metadata})
            for (const auto* key : {"title", "comment"})
                if (const auto* tag = av_dict_get(tags, key, nullptr, 0))
                    info.description +=
                        " " + oneLine(validUtf8(tag->value, limits::longestTextBytes));

        // Matroska gives only the length of the whole, which a picture may make longer.
        hasOwnLength = track.duration > 0 || media.format().nb_streams == 1;
        info.wholeSeconds = track.duration > 0
                                ? static_cast<double>(track.duration) * av_q2d(track.time_base)
                                : static_cast<double>(media.format().duration) / AV_TIME_BASE;
        if (info.wholeSeconds > 0)
            info.numSamples =
                std::llround(std::clamp(info.wholeSeconds * info.sampleRate, 0.0, 1e18));
    }

    /** Returns false at the end. */
    bool decodeFrame()
    {
        numUsed = 0;
        while (true)
        {
            auto result = avcodec_receive_frame(codec.get(), frame.get());
            if (result == AVERROR_EOF || (result < 0 && isDraining))
                return false;
            if (result == 0 && frame->nb_samples > 0)
                return true;

            if (result == AVERROR(EAGAIN))
            {
                isDraining = !nextPacket();
                result = avcodec_send_packet(codec.get(), isDraining ? nullptr : packet.get());
            }
            if (result < 0 && !skipsJunk && !isDraining)
            {
                // Only the last packet may be broken, as it is when a recorder stops early.
                if (nextPacket())
                    throw DamagedAudio("a packet cannot be decoded");
                isCut = isDraining = true;
            }
        }
    }

    bool nextPacket()
    {
        while (media.readPacket(*packet))
            if (packet->stream_index == track.index && packet->size > 0)
            {
                isLastFrameCut =
                    skipsJunk && isFrameCut({reinterpret_cast<const char*>(packet->data),
                                             static_cast<size_t>(packet->size)});
                return true;
            }
        return false;
    }

    MediaFile media;
    AVStream& track;

    /** Bare streams of frames often have tags or other bytes among them. */
    bool skipsJunk;
    bool isCut, isLastFrameCut = false;
    FfmpegPointer<AVCodecContext, avcodec_free_context> codec;
    FfmpegPointer<AVPacket, av_packet_free> packet{av_packet_alloc()};
    FfmpegPointer<AVFrame, av_frame_free> frame{av_frame_alloc()};
    std::optional<FrameClock> clock;
    size_t numUsed = 0;
    uint64_t numRead = 0;
    bool hasOwnLength = false, isDraining = false;
};
} // namespace

std::unique_ptr<Decoder> openMediaDecoder(OpenFile& file, AudioKind kind,
                                          std::optional<size_t> track, uint64_t start,
                                          uint64_t length, bool isRangeCut)
{
    const auto cut = findContainerCut(file, kind);
    try
    {
        return std::make_unique<MediaDecoder>(file, kind, track, start, cut.value_or(length),
                                              isRangeCut || cut.has_value());
    }
    catch (const DamagedAudio&)
    {
        if (!cut)
            throw;
        throw UnusableAudio(
            "is damaged: it is cut short, and its index or all its audio is missing");
    }
}
} // namespace tailfit
