#include "Files/Audio/Chunks.h"

#include <algorithm>

namespace tailfit
{
namespace
{
constexpr size_t maxChunks = 1000;

/** Up to this many stray bytes after the audio chunk are taken to be padding or a tag. More would
    hide the samples that a wrong header leaves out. */
constexpr uint64_t maxTrailingBytes = 1024;

/** Reads a chunk header without checking its size. Returns nothing if the bytes are not a
    header. */
std::optional<FileChunk> statedChunkAt(OpenFile& file, uint64_t position, const ChunkFormat& style)
{
    const auto header = file.read(position, style.headerBytes());
    const auto id = header.substr(0, 4);
    if (header.size() < style.headerBytes() ||
        !std::all_of(id.begin(), id.end(), [](char c) { return c >= ' ' && c <= '~'; }))
        return std::nullopt;

    auto size = unpack(header.substr(style.idBytes), style.order);
    if (style.sizeCountsHeader)
        size -= std::min<uint64_t>(size, header.size());
    return FileChunk{id, position + header.size(), size};
}

/** Finds the chunk that follows `end`, allowing for missing or surplus padding. */
std::optional<FileChunk> chunkAfter(OpenFile& file, uint64_t end, const ChunkFormat& style)
{
    const auto padded = (end + style.alignment - 1) / style.alignment * style.alignment;
    for (const auto position : {padded, end, end + 1})
        if (auto chunk = statedChunkAt(file, position, style);
            chunk && (chunk->size <= file.size() - chunk->start || chunk->id == style.audioId))
            return chunk;
    return std::nullopt;
}

bool audioContinuesAfter(OpenFile& file, const FileChunk& audio, const ChunkFormat& style)
{
    const auto end = audio.start + audio.size;
    if (file.size() - end <= (audio.size <= 8 ? 0 : maxTrailingBytes) ||
        chunkAfter(file, end, style))
        return false;

    const auto next = file.read(end, maxTrailingBytes);
    return !next.starts_with("ID3") && !next.starts_with("APETAGEX");
}
} // namespace

const FileChunk* ChunkList::find(std::string_view id) const
{
    const auto found = std::find_if(chunks.begin(), chunks.end(),
                                    [&](const FileChunk& chunk) { return chunk.id == id; });
    return found != chunks.end() ? &*found : nullptr;
}

bool isPlaceholderSize(uint64_t size)
{
    return (size >= 0x7f000000 && size <= 0x80000000) ||
           (size >= 0xffff0000 && size <= UINT32_MAX) || size >> 60 != 0;
}

ChunkList listChunks(OpenFile& file, const ChunkFormat& style)
{
    ChunkList list;
    for (auto chunk = chunkAfter(file, style.firstChunk, style);
         chunk && list.chunks.size() < maxChunks;
         chunk = chunkAfter(file, chunk->start + chunk->size, style))
    {
        if (chunk->id == style.audioId)
        {
            if (const auto* sizes = list.find("ds64");
                sizes != nullptr && chunk->size == UINT32_MAX)
                chunk->size = unpack(file.read(sizes->start + 8, 8));

            const auto available = file.size() - chunk->start;
            if (chunk->size > available && !isPlaceholderSize(chunk->size))
                list.missingBytes = chunk->size - available;
            else if (chunk->size > available || audioContinuesAfter(file, *chunk, style))
                list.lengthRepaired = true;
            if (list.missingBytes > 0 || list.lengthRepaired)
                chunk->size = available;
        }
        list.chunks.push_back(*chunk);
    }
    return list;
}
} // namespace tailfit
