#include "Files/Audio/CutMedia.h"

#include "Files/Audio/Chunks.h"

#include <array>
#include <bit>

namespace tailfit
{
namespace
{
/** ISO/IEC 14496-12, section 4.2. */
std::optional<uint64_t> findMp4Cut(OpenFile& file)
{
    for (uint64_t position = 0; position + 8 <= file.size();)
    {
        const auto header = file.read(position, 16);
        if (header.size() < 8)
            break;
        auto size = unpack(header.substr(0, 4), ByteOrder::big);
        if (size == 1)
            size = unpack(header.substr(8), ByteOrder::big);
        if (size < 8) // A size of 0 stands for the rest of the file.
            break;
        if (size > file.size() - position)
        {
            // FFmpeg refuses the whole file for a part of one fragment's index.
            if (header.substr(4, 4) == "moof")
                return position;
            return header.substr(4, 4) == "mdat" ? std::optional(file.size()) : std::nullopt;
        }
        position += size;
    }
    return std::nullopt;
}

/** The file holds a header and a segment, each with an id of four bytes and a size of variable
    length (RFC 8794, section 4). */
bool isMatroskaCut(OpenFile& file)
{
    uint64_t end = 0;
    for (int element = 0; element < 2; ++element)
    {
        const auto bytes = file.read(end + 4, 8);
        if (bytes.empty() || bytes.front() == 0)
            return false;

        const auto numBytes = std::countl_zero(static_cast<uint8_t>(bytes.front())) + 1;
        const auto unknownSize = (uint64_t{1} << 7 * numBytes) - 1;
        const auto size =
            unpack(bytes.substr(0, static_cast<size_t>(numBytes)), ByteOrder::big) & unknownSize;
        if (size == unknownSize)
            return false;
        end += 4 + static_cast<uint64_t>(numBytes) + size;
    }
    return end > file.size();
}

/** ISO/IEC 11172-3 and 13818-3, section 2.4.2.3. It leaves out the padding byte, and is 0
    for layer 1. */
size_t mpegFrameBytes(uint64_t header)
{
    using Kbps = std::array<size_t, 16>;
    constexpr Kbps layer2Kbps{0, 32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384};
    constexpr Kbps layer3Kbps{0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320};
    constexpr Kbps mpeg2Kbps{0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160};
    constexpr std::array<size_t, 3> mpeg1Rates{44100, 48000, 32000};

    const auto version = header >> 19 & 3;
    const auto layer = 4 - (header >> 17 & 3);
    const auto isMpeg1 = version == 3;
    const auto kbps = (!isMpeg1     ? mpeg2Kbps
                       : layer == 2 ? layer2Kbps
                                    : layer3Kbps)[header >> 12 & 15];
    const auto rate = mpeg1Rates.at(header >> 10 & 3) / (isMpeg1 ? 1 : version == 2 ? 2 : 4);
    const size_t numSamples = layer == 3 && !isMpeg1 ? 576 : 1152;
    return layer == 1 ? 0 : numSamples * kbps * 1000 / (8 * rate);
}
} // namespace

std::optional<uint64_t> findContainerCut(OpenFile& file, AudioKind kind)
{
    if (kind == AudioKind::mp4)
        return findMp4Cut(file);
    const auto isCut = (kind == AudioKind::matroska && isMatroskaCut(file)) ||
                       (kind == AudioKind::caf && listChunks(file, cafChunks).missingBytes > 0);
    return isCut ? std::optional(file.size()) : std::nullopt;
}

bool isFrameCut(std::string_view frame)
{
    constexpr size_t headerBytes = 6;
    const auto kind =
        frame.size() < headerBytes ? AudioKind::unknown : audioKindOf(frame.substr(0, headerBytes));
    if (kind == AudioKind::adts)
        return frame.size() < (unpack(frame.substr(3, 3), ByteOrder::big) >> 5 & 0x1fff);
    return (kind == AudioKind::mp3 || kind == AudioKind::mp1Or2) &&
           frame.size() < mpegFrameBytes(unpack(frame.substr(0, 4), ByteOrder::big));
}
} // namespace tailfit
