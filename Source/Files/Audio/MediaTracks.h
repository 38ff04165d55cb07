#pragma once

#include "Files/Audio/Broadcast.h"
#include "Files/Audio/MediaFile.h"

#include <vector>

namespace tailfit
{
/** Returns null unless scripts/libraries/ffmpeg.sh builds the codec. A fuller FFmpeg is held to the
    same. */
const AVCodec* allowedDecoderOf(AVCodecID id);

/** Returns the audio tracks that can be decoded, in the file's order. */
std::vector<AVStream*> playableTracks(const AVFormatContext& format);

/** Takes one of the playable tracks, or else the first that is marked as the default, or else the
    first. The demuxer then skips the others. Throws UnusableAudio if there is none. */
AVStream& chooseAudioTrack(const AVFormatContext& format, std::optional<size_t> wanted);

/** Returns the timecode of an audio track's first sample. */
TimeStamp cameraTimeOf(const AVFormatContext& format, const AVStream& audio, OpenFile& file,
                       AudioKind kind);
} // namespace tailfit
