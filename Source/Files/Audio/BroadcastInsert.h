#pragma once

#include "Files/Audio/Broadcast.h"
#include "Files/OutputKind.h"

namespace tailfit
{
/** True for WAV, RF64, Wave64 and FLAC. */
bool holdsBroadcastChunks(FileFormat format);

/** A block of FLAC states its size in 24 bits, and holds some headers beside a chunk. */
inline constexpr size_t largestFlacChunkBytes = (size_t{1} << 24) - 16;

/** Puts `bext` and iXML in front of the audio of a file that libsndfile writes, which cannot do so
    in every format. The file is written numBytes() from the start, and finish() moves its header
    down to make room, so the audio is never copied. */
class BroadcastInsert
{
public:
    /** The fields of a WAV's format chunk, which FLAC stores beside the other chunks. */
    struct Samples
    {
        uint64_t rate, numChannels, bytesEach, channelMask;
    };

    /** Wave64 gets no tags, so there the name of the software goes into a chunk of filler,
        and the comment into a list. Other formats ignore both. */
    BroadcastInsert(BroadcastChunks chunksToInsert, std::string nameOfSoftware,
                    FileFormat formatOfFile, Samples samplesOfFile, std::string commentToInsert);

    /** This is 0 if there is nothing to insert, or the format cannot hold it. */
    size_t numBytes() const;

    void finish(OpenFile& file, uint64_t numAudioBytes) const;

private:
    std::string waveHeader(OpenFile& file) const;
    std::string flacHeader(OpenFile& file, uint64_t numAudioBytes) const;
    std::vector<std::string> wholeChunks() const;
    std::string flacComment() const;
    std::string flacForeignBlocks(uint64_t numAudioBytes) const;

    BroadcastChunks chunks;
    std::string software;
    FileFormat format;
    Samples samples;
    std::string wave64Comment;
};
} // namespace tailfit
