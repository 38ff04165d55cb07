#pragma once

#include "Files/Audio/ChannelLabels.h"
#include "Files/Audio/SoundFile.h"

namespace tailfit
{
struct RepairedFile
{
    FileView view;

    /** The original header's metadata, other than the rate and the length. */
    AudioInfo info;

    /** This gain restores the level of 24-bit samples that are stored in the low bytes of 32-bit
        words. */
    float gain = 1;

    ChannelLabels labels = {};

    /** True for a WAV whose audio chunk is MP3 or MP2. */
    bool holdsMpeg = false;

    /** The stated size of the audio over its true size. It is above 1 in a file that was cut. */
    double statedSizeRatio = 1;
};

/** Presents the audio of a WAV, RF64, Wave64, AIFF or CAF file behind a minimal, correct header,
    so that the decoder never sees a wrong length or a malformed chunk. Other formats are passed
    through. */
RepairedFile repairHeader(OpenFile& file);
} // namespace tailfit
