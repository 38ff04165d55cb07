#pragma once

#include "Files/Bytes.h"
#include "Files/WholeFile.h"

#include <optional>
#include <vector>

namespace tailfit
{
/** The chunk structure of one container format. */
struct ChunkFormat
{
    uint64_t firstChunk;
    size_t idBytes, sizeBytes, alignment;
    ByteOrder order;
    std::string_view audioId;
    bool sizeCountsHeader = false;

    size_t headerBytes() const { return idBytes + sizeBytes; }
};

inline constexpr ChunkFormat riffChunks{12, 4, 4, 2, ByteOrder::little, "data"};
inline constexpr ChunkFormat rifxChunks{12, 4, 4, 2, ByteOrder::big, "data"};
inline constexpr ChunkFormat wave64Chunks{40, 16, 8, 8, ByteOrder::little, "data", true};
inline constexpr ChunkFormat aiffChunks{12, 4, 4, 2, ByteOrder::big, "SSND"};
inline constexpr ChunkFormat cafChunks{8, 4, 8, 1, ByteOrder::big, "data"};

struct FileChunk
{
    /** The chunk's identifier, or its first four bytes if it is longer. */
    std::string id;

    /** The offset and size of the chunk's contents, which always lie inside the file. */
    uint64_t start = 0, size = 0;
};

struct ChunkList
{
    std::vector<FileChunk> chunks;

    /** True if the audio chunk's stated size was too small or unset, so it was extended to the end
        of the file. */
    bool lengthRepaired = false;

    /** How much of the audio chunk's stated size lies beyond the end of the file. */
    uint64_t missingBytes = 0;

    const FileChunk* find(std::string_view id) const;
};

/** Programs that write to a pipe put a size near the largest signed or unsigned one in the header,
    since they cannot go back to it. */
bool isPlaceholderSize(uint64_t size);

/** Lists the chunks that are present, regardless of the size in the file's header. Chunks of odd
    size may be padded or not. */
ChunkList listChunks(OpenFile& file, const ChunkFormat& style);
} // namespace tailfit
