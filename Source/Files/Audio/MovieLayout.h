#pragma once

#include "Files/Audio/ChannelLabels.h"
#include "Files/Audio/MediaFile.h"

namespace tailfit
{
/** Reads the `chan` box of a PCM track of a MOV or an MP4, if it has one. FFmpeg gives the speakers
    of that box, but not their order. */
std::optional<ChannelLabels> labelsOfMovieTrack(OpenFile& file, const AVFormatContext& movie,
                                                const AVStream& track);
} // namespace tailfit
