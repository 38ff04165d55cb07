#pragma once

#include "Files/Audio/AudioReader.h"
#include "Model/Layout.h"

#include <vector>

namespace tailfit
{
/** What a file says that its channels mean. */
struct ChannelLabels
{
    /** Each channel's speaker, as the number of its bit in a WAV channel mask, or else in FFmpeg's.
        Empty if unknown. */
    std::vector<unsigned> speakers;

    /** Set for Ambisonics, whose order is never changed. */
    std::optional<AmbisonicNorm> ambisonics = {};

    bool isMidSide = false;

    /** True if whoever made the file chose the order, and not its codec. */
    bool isOrderChosen = false;
};

/** Reads the first page of an Ogg file: Vorbis I, section 4.3.9, and RFCs 7845 and 8486 for
    Opus. */
ChannelLabels labelsOfOgg(std::string_view firstPage);

/** Reads a Core Audio channel layout, which is the `chan` of CAF and MOV and the `CHAN` of AIFF.
    FFmpeg writes the first tag that has the right speakers, and leaves the channels in WAV
    order. */
ChannelLabels labelsOfCoreAudio(std::string_view layout, bool isFromFfmpeg);

/** Puts the channel mask or the Ambisonic convention into `info`, and returns the file's channel
    for each place in WAV order. Labels that do not suit the number of channels are ignored, and a
    file that Tailfit wrote keeps its order. */
std::vector<size_t> applyLabels(const ChannelLabels& labels, AudioInfo& info);
} // namespace tailfit
