#include "Files/Audio/MovieLayout.h"

#include "Files/Audio/Chunks.h"

namespace tailfit
{
namespace
{
constexpr size_t maxListedBoxes = 1000, longestSampleDescription = 1 << 14;

/** Lists the boxes of one type within another's contents (ISO/IEC 14496-12, section 4.2). */
std::vector<FileChunk> boxesIn(OpenFile& file, const FileChunk& parent, std::string_view type)
{
    std::vector<FileChunk> boxes;
    const auto end = parent.start + parent.size;
    auto position = parent.start;
    for (size_t i = 0; i < maxListedBoxes && position + 8 <= end; ++i)
    {
        const auto header = file.read(position, 16);
        if (header.size() < 8)
            break;
        auto size = unpack(header.substr(0, 4), ByteOrder::big);
        const uint64_t headerBytes = size == 1 ? 16 : 8;
        if (size <= 1)
            size = size == 0 ? end - position : unpack(header.substr(8), ByteOrder::big);
        if (size < headerBytes || size > end - position)
            break;
        if (header.substr(4, 4) == type)
            boxes.push_back({std::string(type), position + headerBytes, size - headerBytes});
        position += size;
    }
    return boxes;
}

/** Follows the first box of each type. The result is empty if one is missing. */
FileChunk boxAt(OpenFile& file, FileChunk box, std::initializer_list<std::string_view> path)
{
    for (const auto type : path)
    {
        const auto found = boxesIn(file, box, type);
        box = found.empty() ? FileChunk() : found.front();
    }
    return box;
}

std::string movieChannelLayout(OpenFile& file, int trackId)
{
    for (const auto& track : boxesIn(file, boxAt(file, {"", 0, file.size()}, {"moov"}), "trak"))
    {
        const auto header = boxAt(file, track, {"tkhd"});
        const uint64_t idOffset = file.read(header.start, 1) == "\x01" ? 20 : 12;
        if (unpack(file.read(header.start + idOffset, 4), ByteOrder::big) !=
            static_cast<uint64_t>(trackId))
            continue;

        // The box follows a header whose size depends on the version, and has four bytes of flags.
        const auto box = boxAt(file, track, {"mdia", "minf", "stbl", "stsd"});
        const auto description =
            file.read(box.start, std::min<uint64_t>(box.size, longestSampleDescription));
        if (const auto at = description.find("chan"); at != std::string::npos)
            return description.substr(std::min(at + 8, description.size()));
    }
    return {};
}
} // namespace

std::optional<ChannelLabels> labelsOfMovieTrack(OpenFile& file, const AVFormatContext& movie,
                                                const AVStream& track)
{
    const auto isPcm = av_get_exact_bits_per_sample(track.codecpar->codec_id) > 0;
    const auto layout = isPcm ? movieChannelLayout(file, track.id) : "";
    if (layout.empty())
        return std::nullopt;

    const auto* encoder = av_dict_get(movie.metadata, "encoder", nullptr, 0);
    return labelsOfCoreAudio(layout, encoder != nullptr &&
                                         std::string_view(encoder->value).starts_with("Lavf"));
}
} // namespace tailfit
