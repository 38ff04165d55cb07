#include "Files/Audio/Decoder.h"
#include "Files/Text.h"

#include <FLAC/stream_decoder.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <span>

namespace tailfit
{
namespace
{
/** libsndfile reads only 8, 16 and 24 bits, and FFmpeg 5 stops at 24. */
class FlacDecoder : public Decoder
{
public:
    FlacDecoder(OpenFile& fileToRead, AudioKind kind, uint64_t start, uint64_t length)
        : file(fileToRead), first(start), position(start), end(start + length)
    {
        if (!flac)
            throw std::bad_alloc();
        FLAC__stream_decoder_set_metadata_respond(flac.get(), FLAC__METADATA_TYPE_VORBIS_COMMENT);

        const auto initialise = kind == AudioKind::ogg ? FLAC__stream_decoder_init_ogg_stream
                                                       : FLAC__stream_decoder_init_stream;
        if (initialise(flac.get(), onRead, onSeek, onTell, onLength, onIsAtEnd, onFrame, onMetadata,
                       onError, this) != FLAC__STREAM_DECODER_INIT_STATUS_OK)
            throw UnusableAudio("is in a format that this build of libFLAC lacks");

        const auto hasHeader = FLAC__stream_decoder_process_until_end_of_metadata(flac.get()) != 0;
        rethrowFailure();
        if (!hasHeader || info.numChannels == 0)
            throw DamagedAudio("its header cannot be read");
    }

    size_t read(float* interleaved, size_t mostSamples) override
    {
        if (numUsed == frame.size() && !decodeFrame())
            return 0;

        const auto count = std::min(mostSamples * info.numChannels, frame.size() - numUsed);
        std::copy_n(frame.data() + numUsed, count, interleaved);
        numUsed += count;
        return count / info.numChannels;
    }

    std::optional<uint64_t> seekBefore(uint64_t sample) override
    {
        // Frames that were copied out of a longer file keep their numbers.
        if (numDecoded == 0)
            decodeFrame();
        if (!areFramesInPlace)
            return std::nullopt;

        // The search lands among frames. It ends by passing on one that starts at the sample.
        frame.clear();
        numUsed = 0;
        numDecoded = sample;
        hasEnded = hasSkippedBytes = false;
        isSeeking = true;
        const auto isThere = FLAC__stream_decoder_seek_absolute(flac.get(), sample) != 0;
        isSeeking = false;
        rethrowFailure();
        return isThere ? std::optional(sample) : std::nullopt;
    }

private:
    /** Returns false at the end. */
    bool decodeFrame()
    {
        frame.clear();
        numUsed = 0;
        while (frame.empty() && !hasEnded)
        {
            hasEnded =
                FLAC__stream_decoder_process_single(flac.get()) == 0 ||
                FLAC__stream_decoder_get_state(flac.get()) >= FLAC__STREAM_DECODER_END_OF_STREAM;
            rethrowFailure();
        }
        if (!frame.empty())
        {
            FLAC__stream_decoder_get_decode_position(flac.get(), &endOfFrames);
            return true;
        }

        compareWithStatedLength(numDecoded);
        if (!info.numSamples && endOfFrames > 0 && file.read(first + endOfFrames, 1) == "\xff")
            info.extent = AudioExtent::cutShort; // Another frame begins there.
        return false;
    }

    void takeFrame(const FLAC__FrameHeader& header, const FLAC__int32* const* channels)
    {
        // What follows the last frame may be anything, such as a tag or half a frame.
        if (hasSkippedBytes)
            throw DamagedAudio("a frame cannot be decoded");
        if (header.channels != info.numChannels || header.sample_rate != info.sampleRate)
            throw UnusableAudio("changes its sample rate or its number of channels part way");

        const auto step = std::ldexp(1.0f, 1 - static_cast<int>(header.bits_per_sample));
        for (size_t n = 0; n < header.blocksize; ++n)
            for (size_t c = 0; c < header.channels; ++c)
                frame.push_back(step * static_cast<float>(channels[c][n]));
        areFramesInPlace &= header.number.sample_number == numDecoded;
        numDecoded += header.blocksize;
    }

    void takeMetadata(const FLAC__StreamMetadata& block)
    {
        if (block.type == FLAC__METADATA_TYPE_STREAMINFO && info.numChannels == 0)
        {
            const auto& stream = block.data.stream_info;
            info.sampleRate = stream.sample_rate;
            info.numChannels = stream.channels;

            // Of FLAC's orders (RFC 9639, section 9.1.3), only that of 6.1 is not the named one.
            constexpr uint32_t flac61Mask = 0x70f;
            info.impliedMask = stream.channels == 7 ? flac61Mask : 0;
            if (stream.total_samples > 0)
                info.numSamples = stream.total_samples;
        }
        if (block.type == FLAC__METADATA_TYPE_VORBIS_COMMENT)
            for (const auto& entry : std::span(block.data.vorbis_comment.comments,
                                               block.data.vorbis_comment.num_comments))
                if (entry.entry != nullptr)
                    takeComment({reinterpret_cast<const char*>(entry.entry), entry.length});
    }

    void takeComment(std::string_view comment)
    {
        const auto key = toLowerCase(comment.substr(0, comment.find('=')));
        const auto text = comment.substr(std::min(key.size() + 1, comment.size()));
        if (key == "title" || key == "comment")
            info.description += " " + oneLine(validUtf8(text, limits::longestTextBytes));
        else if (key == "waveformatextensible_channel_mask" && text.size() > 2)
            std::from_chars(text.data() + 2, text.data() + text.size(), info.channelMask, 16);
        else if (key == "artist")
            info.attribution.credit = text;
        else if (key == "copyright")
            info.attribution.licence = text;
    }

    /** Exceptions must not pass through C code, so they wait for rethrowFailure(). */
    template <typename Step>
    static bool guarded(void* self, Step step)
    {
        auto& decoder = *static_cast<FlacDecoder*>(self);
        try
        {
            step(decoder);
        }
        catch (const std::exception&)
        {
            decoder.failure = std::current_exception();
        }
        return !decoder.failure;
    }

    void rethrowFailure() const
    {
        if (failure)
            std::rethrow_exception(failure);
    }

    static FLAC__StreamDecoderReadStatus onRead(const FLAC__StreamDecoder*, FLAC__byte* bytes,
                                                size_t* count, void* self)
    {
        const auto transfer = [&](FlacDecoder& decoder)
        {
            *count = decoder.file.read(decoder.position, bytes,
                                       std::min<uint64_t>(*count, decoder.end - decoder.position));
            decoder.position += *count;
        };
        return !guarded(self, transfer) ? FLAC__STREAM_DECODER_READ_STATUS_ABORT
               : *count == 0            ? FLAC__STREAM_DECODER_READ_STATUS_END_OF_STREAM
                                        : FLAC__STREAM_DECODER_READ_STATUS_CONTINUE;
    }

    static FLAC__StreamDecoderTellStatus onTell(const FLAC__StreamDecoder*, FLAC__uint64* offset,
                                                void* self)
    {
        const auto& decoder = *static_cast<FlacDecoder*>(self);
        *offset = decoder.position - decoder.first;
        return FLAC__STREAM_DECODER_TELL_STATUS_OK;
    }

    static FLAC__StreamDecoderSeekStatus onSeek(const FLAC__StreamDecoder*, FLAC__uint64 offset,
                                                void* self)
    {
        auto& decoder = *static_cast<FlacDecoder*>(self);
        decoder.position = decoder.first + std::min<uint64_t>(offset, decoder.end - decoder.first);
        return FLAC__STREAM_DECODER_SEEK_STATUS_OK;
    }

    static FLAC__StreamDecoderLengthStatus onLength(const FLAC__StreamDecoder*,
                                                    FLAC__uint64* length, void* self)
    {
        const auto& decoder = *static_cast<FlacDecoder*>(self);
        *length = decoder.end - decoder.first;
        return FLAC__STREAM_DECODER_LENGTH_STATUS_OK;
    }

    static FLAC__bool onIsAtEnd(const FLAC__StreamDecoder*, void* self)
    {
        const auto& decoder = *static_cast<FlacDecoder*>(self);
        return decoder.position == decoder.end ? 1 : 0;
    }

    static FLAC__StreamDecoderWriteStatus onFrame(const FLAC__StreamDecoder*,
                                                  const FLAC__Frame* decoded,
                                                  const FLAC__int32* const* channels, void* self)
    {
        return guarded(self,
                       [&](FlacDecoder& decoder) { decoder.takeFrame(decoded->header, channels); })
                   ? FLAC__STREAM_DECODER_WRITE_STATUS_CONTINUE
                   : FLAC__STREAM_DECODER_WRITE_STATUS_ABORT;
    }

    static void onMetadata(const FLAC__StreamDecoder*, const FLAC__StreamMetadata* block,
                           void* self)
    {
        guarded(self, [&](FlacDecoder& decoder) { decoder.takeMetadata(*block); });
    }

    static void onError(const FLAC__StreamDecoder*, FLAC__StreamDecoderErrorStatus, void* self)
    {
        auto& decoder = *static_cast<FlacDecoder*>(self);
        decoder.hasSkippedBytes |= !decoder.isSeeking;
    }

    OpenFile& file;
    uint64_t first, position, end, numDecoded = 0;
    FLAC__uint64 endOfFrames = 0;
    std::vector<float> frame;
    size_t numUsed = 0;
    bool hasEnded = false, hasSkippedBytes = false, isSeeking = false, areFramesInPlace = true;
    std::exception_ptr failure;
    std::unique_ptr<FLAC__StreamDecoder, decltype(&FLAC__stream_decoder_delete)> flac{
        FLAC__stream_decoder_new(), FLAC__stream_decoder_delete};
};
} // namespace

std::unique_ptr<Decoder> openFlacDecoder(OpenFile& file, AudioKind kind, uint64_t start,
                                         uint64_t length)
{
    return std::make_unique<FlacDecoder>(file, kind, start, length);
}
} // namespace tailfit
