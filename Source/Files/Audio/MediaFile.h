#pragma once

#include "Files/Audio/Ffmpeg.h"
#include "Files/AudioSignature.h"
#include "Files/WholeFile.h"

#include <exception>

namespace tailfit
{
template <typename Object, void (*release)(Object**)>
struct FfmpegDeleter
{
    void operator()(Object* object) const { release(&object); }
};

template <typename Object, void (*release)(Object**)>
using FfmpegPointer = std::unique_ptr<Object, FfmpegDeleter<Object, release>>;

/** While it lives, FFmpeg may allocate tables that are large enough for a file of this size. FFmpeg
    has one limit for the whole process, so that follows the largest file that is open. */
class FfmpegAllowance
{
public:
    explicit FfmpegAllowance(uint64_t fileBytes);
    ~FfmpegAllowance();
    FfmpegAllowance(const FfmpegAllowance&) = delete;
    FfmpegAllowance& operator=(const FfmpegAllowance&) = delete;

private:
    uint64_t numBytes;
};

/** An FFmpeg demuxer that reads a range of an OpenFile, and can reach nothing else. The demuxer is
    chosen by us and never probed for, so a playlist or a reference to another file is not
    followed. */
class MediaFile
{
public:
    /** Reads the header. Throws DamagedAudio, or Error if the file itself cannot be read. */
    MediaFile(OpenFile& fileToRead, AudioKind kind, uint64_t firstByte, uint64_t mostBytes);
    MediaFile(const MediaFile&) = delete;
    MediaFile& operator=(const MediaFile&) = delete;

    AVFormatContext& format() const { return *demuxer; }

    /** Returns false at the end, which in a file that was cut short comes early. */
    bool readPacket(AVPacket& packet);

    /** Moves to a packet at or before a time in the track's units. Returns false if it cannot. */
    bool seekBefore(const AVStream& track, int64_t timestamp);

    /** Throws DamagedAudio if one of FFmpeg's results is an error. */
    void check(int result) const;

private:
    void findStreamInfo();
    static void freeInput(AVIOContext** context);
    int read(uint8_t* bytes, int count);
    int64_t seek(int64_t offset, int whence);

    OpenFile& file;
    uint64_t start, length, position = 0, packetBytes = 0;
    bool hasReadPastEnd = false;
    FfmpegAllowance allowance{length};

    /** Exceptions must not pass through C code, so check() rethrows this. */
    std::exception_ptr failure;
    FfmpegPointer<AVIOContext, freeInput> input;
    FfmpegPointer<AVFormatContext, avformat_close_input> demuxer;
};
} // namespace tailfit
