#include "Files/Audio/MediaFile.h"

#include "Files/Audio/AudioReader.h"
#include "Files/Audio/Decoder.h"

#include <algorithm>
#include <array>
#include <atomic>
#include <functional>
#include <mutex>
#include <set>

namespace tailfit
{
namespace
{
const char* demuxerNameOf(AudioKind kind)
{
    switch (kind)
    {
    case AudioKind::mp4:
        return "mov";
    case AudioKind::matroska:
        return "matroska";
    case AudioKind::mxf:
        return "mxf";
    case AudioKind::transportStream:
        return "mpegts";
    case AudioKind::caf:
        return "caf";
    case AudioKind::wavPack:
        return "wv";
    case AudioKind::adts:
        return "aac";
    default:
        return "mp3";
    }
}

/** An entry of FFmpeg's index has 24 bytes, and the index grows by a little more than doubling. A
    packet takes at least a byte of its file. */
constexpr uint64_t indexBytesPerPacket = 52;
constexpr uint64_t smallestAllowanceBytes = 16 << 20;
constexpr uint64_t largestAllowanceBytes = indexBytesPerPacket * limits::maxMediaPackets;

/** A shared FFmpeg may also serve a plugin's host, which must not get our limit. */
#ifdef TAILFIT_SHARED_FFMPEG
std::atomic<bool> isFfmpegOurs = false;
#else
std::atomic<bool> isFfmpegOurs = true;
#endif

void changeAllowances(const std::function<void(std::multiset<uint64_t>&)>& change)
{
    static std::mutex mutex;
    static std::multiset<uint64_t> allowances{smallestAllowanceBytes};
    const std::lock_guard lock(mutex);
    change(allowances);
    if (isFfmpegOurs)
        av_max_alloc(*allowances.rbegin());
}
} // namespace

void claimSharedFfmpeg()
{
    isFfmpegOurs = true;
}

FfmpegAllowance::FfmpegAllowance(uint64_t fileBytes)
    : numBytes(std::min(indexBytesPerPacket * fileBytes, largestAllowanceBytes))
{
    changeAllowances([this](auto& allowances) { allowances.insert(numBytes); });
}

FfmpegAllowance::~FfmpegAllowance()
{
    changeAllowances([this](auto& allowances) { allowances.erase(allowances.find(numBytes)); });
}

MediaFile::MediaFile(OpenFile& fileToRead, AudioKind kind, uint64_t firstByte, uint64_t mostBytes)
    : file(fileToRead), start(std::min(firstByte, file.size())),
      length(std::min(mostBytes, file.size() - start))
{
    static std::once_flag configured;
    std::call_once(configured, av_log_set_level, AV_LOG_QUIET);

    const auto* format = av_find_input_format(demuxerNameOf(kind));
    if (format == nullptr)
        throw UnusableAudio("is in a format that this build of FFmpeg lacks");

    constexpr int bufferBytes = 1 << 15;
    auto* buffer = static_cast<uint8_t*>(av_malloc(bufferBytes));
    input.reset(avio_alloc_context(
        buffer, bufferBytes, 0, this,
        [](void* self, uint8_t* bytes, int count)
        { return static_cast<MediaFile*>(self)->read(bytes, count); },
        nullptr,
        [](void* self, int64_t offset, int whence)
        { return static_cast<MediaFile*>(self)->seek(offset, whence); }));

    auto* context = buffer != nullptr && input ? avformat_alloc_context() : nullptr;
    if (context == nullptr)
        throw std::bad_alloc();
    context->pb = input.get();
    context->max_streams = limits::maxMediaTracks;
    context->io_open = [](AVFormatContext*, AVIOContext**, const char*, int, AVDictionary**)
    { return AVERROR(EPERM); };

    // This frees the context if it fails.
    const auto result = avformat_open_input(&context, "", format, nullptr);
    demuxer.reset(context);
    check(result);
    if (kind == AudioKind::transportStream)
        findStreamInfo();
}

/** A transport stream has no header, so its formats and its length are found from its packets. The
    list keeps FFmpeg from decoding the picture meanwhile. */
void MediaFile::findStreamInfo()
{
    demuxer->codec_whitelist =
        av_strdup("aac,aac_latm,ac3,eac3,mp2float,mp3float,mp2,mp3,pcm_bluray,s302m");
    if (demuxer->codec_whitelist == nullptr)
        throw std::bad_alloc();
    check(avformat_find_stream_info(demuxer.get(), nullptr));
}

bool MediaFile::seekBefore(const AVStream& track, int64_t timestamp)
{
    const auto result = av_seek_frame(demuxer.get(), track.index, timestamp, AVSEEK_FLAG_BACKWARD);
    check(0);
    packetBytes = 0;
    return result >= 0;
}

bool MediaFile::readPacket(AVPacket& packet)
{
    hasReadPastEnd = false;
    av_packet_unref(&packet);
    const auto result = av_read_frame(demuxer.get(), &packet);
    if (!failure && result < 0 && (result == AVERROR_EOF || hasReadPastEnd))
        return false;
    check(result);

    // An index can name the same bytes any number of times. This keeps the work in proportion to
    // the file, and leaves room for an edit list that repeats a part.
    constexpr uint64_t mostRepeats = 16;
    packetBytes += static_cast<uint64_t>(std::max(packet.size, 1));
    if (packetBytes > mostRepeats * length)
        throw DamagedAudio("its index lists more audio than the file holds");
    return true;
}

void MediaFile::check(int result) const
{
    if (failure)
        std::rethrow_exception(failure);
    if (result >= 0)
        return;
    if (result == AVERROR(ENOMEM))
        throw UnusableAudio("claims more than the limit of " +
                            std::to_string(limits::maxMediaTracks) + " tracks or " +
                            std::to_string(limits::maxMediaPackets) +
                            " packets, or more than it can hold");
    if (result == AVERROR_EOF || hasReadPastEnd)
        throw DamagedAudio("it ends too soon");

    std::array<char, AV_ERROR_MAX_STRING_SIZE> text{};
    av_strerror(result, text.data(), text.size());
    throw DamagedAudio(result == -1 || result == AVERROR_INVALIDDATA ? "invalid data"
                                                                     : text.data());
}

void MediaFile::freeInput(AVIOContext** context)
{
    av_free((*context)->buffer);
    avio_context_free(context);
}

int MediaFile::read(uint8_t* bytes, int count)
{
    try
    {
        const auto left = length - std::min(position, length);
        const auto wanted = std::min(static_cast<uint64_t>(count), left);
        const auto numRead = wanted > 0 ? file.read(start + position, bytes, wanted) : 0;
        position += numRead;
        hasReadPastEnd = hasReadPastEnd || numRead == 0;
        return numRead > 0 ? static_cast<int>(numRead) : AVERROR_EOF;
    }
    catch (const std::exception&)
    {
        failure = std::current_exception();
        return AVERROR(EIO);
    }
}

int64_t MediaFile::seek(int64_t offset, int whence)
{
    // FFmpeg turns every other seek into one from the start.
    if ((whence & AVSEEK_SIZE) != 0)
        return static_cast<int64_t>(length);
    if ((whence & ~AVSEEK_FORCE) != SEEK_SET || offset < 0)
        return AVERROR(EINVAL);
    position = static_cast<uint64_t>(offset);
    return offset;
}
} // namespace tailfit
