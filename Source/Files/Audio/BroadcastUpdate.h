#pragma once

#include "Files/Audio/Broadcast.h"

namespace tailfit
{
/** Audio that was made from a file with Broadcast Wave metadata. It has that file's rate and starts
    on the same sample, so every time stamp and sample count still holds. */
struct ProcessedAudio
{
    double sampleRate = 48000;
    size_t numChannels = 1;
    int bitsPerSample = 32;

    /** True if each channel stands for what it did in the source. */
    bool hasSameTracks = false;

    /** The names of the two files, and of the program. */
    std::string fileName, sourceName, program;
};

/** Returns chunks that state a film's timecode, or none if it has none. */
BroadcastChunks broadcastChunksOf(const TimeStamp& stamp, double sampleRate);

/** Corrects or drops what the processing made untrue, and adds a line to the coding history. An
    iXML that is not well-formed cannot be corrected, and comes back empty. */
BroadcastChunks updateBroadcastChunks(BroadcastChunks source, const ProcessedAudio& audio);
} // namespace tailfit
