#include "Files/Audio/FlacBlocks.h"

#include "Files/Bytes.h"

namespace tailfit
{
std::vector<FlacBlock> listFlacBlocks(OpenFile& file, uint64_t start)
{
    constexpr size_t maxBlocks = 1000;
    std::vector<FlacBlock> blocks;
    auto isLast = file.read(start, 4) != "fLaC";
    for (auto at = start + 4; !isLast && blocks.size() < maxBlocks;)
    {
        const auto header = file.read(at, FlacBlock::headerBytes);
        if (header.size() < FlacBlock::headerBytes)
            break;

        const auto flags = static_cast<uint8_t>(header.front());
        isLast = (flags & FlacBlock::lastFlag) != 0;
        blocks.push_back({static_cast<uint8_t>(flags & ~FlacBlock::lastFlag), at + header.size(),
                          unpack(header.substr(1), ByteOrder::big)});
        at = blocks.back().start + blocks.back().size;
    }
    return blocks;
}
} // namespace tailfit
