#pragma once

#include "Files/WholeFile.h"

#include <vector>

namespace tailfit
{
/** A metadata block of FLAC (RFC 9639, section 8). */
struct FlacBlock
{
    static constexpr uint8_t application = 2, vorbisComment = 4, lastFlag = 0x80;
    static constexpr size_t headerBytes = 4;

    uint8_t type = 0;

    /** The offset and size of the block's contents. */
    uint64_t start = 0, size = 0;
};

/** Lists the blocks of the stream that starts at an offset. There are none if it is not FLAC. */
std::vector<FlacBlock> listFlacBlocks(OpenFile& file, uint64_t start);
} // namespace tailfit
