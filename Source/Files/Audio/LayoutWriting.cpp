#include "Files/Audio/LayoutWriting.h"

#include "Files/Audio/Chunks.h"
#include "Files/Audio/LayoutMarks.h"

#include <map>

namespace tailfit
{
namespace
{
bool needsLayoutComment(const Layout& layout)
{
    return layout != Layout::mono && layout != Layout::stereo &&
           layoutName(layout) != layoutName(Layout::discrete);
}

/** libsndfile finds a Core Audio tag for some layouts of these speakers. */
std::vector<int> coreAudioMapOf(const Layout& layout)
{
    using enum SpeakerRole;
    static const std::map<SpeakerRole, int> types{{left, SF_CHANNEL_MAP_LEFT},
                                                  {right, SF_CHANNEL_MAP_RIGHT},
                                                  {centre, SF_CHANNEL_MAP_CENTER},
                                                  {lfe, SF_CHANNEL_MAP_LFE},
                                                  {rearLeft, SF_CHANNEL_MAP_REAR_LEFT},
                                                  {rearRight, SF_CHANNEL_MAP_REAR_RIGHT},
                                                  {rearCentre, SF_CHANNEL_MAP_REAR_CENTER}};

    std::vector<int> map;
    for (const auto& speaker : speakersOf(layout))
        if (const auto type = types.find(speaker.role); type != types.end())
            map.push_back(type->second);
    return map.size() == numChannelsOf(layout) ? map : std::vector<int>();
}

void writeMask(OpenFile& file, uint32_t mask)
{
    constexpr uint64_t maskOffset = 20, extensibleBytes = 40;
    const auto list = listChunks(file, riffChunks);
    if (const auto* format = list.find("fmt ");
        format != nullptr && format->size >= extensibleBytes)
        file.write(format->start + maskOffset, pack(mask, 4).data(), 4);
}

void appendWave64Comment(OpenFile& file, std::string comment)
{
    using namespace std::string_literals;
    constexpr uint64_t totalSizeOffset = 16;
    const auto listId = "list\x2f\x91\xcf\x11\xa5\xd6\x28\xdb\x04\xc1\x00\x00"s;
    const auto padded = [](uint64_t size) { return (size + 7) / 8 * 8; };

    constexpr size_t infoHeaderBytes = 12;
    comment.resize(padded(infoHeaderBytes + comment.size() + 1) - infoHeaderBytes);
    const auto contents = "INFOICMT" + pack(comment.size(), 4) + comment;
    const auto chunk = std::string(padded(file.size()) - file.size(), '\0') + listId +
                       pack(wave64Chunks.headerBytes() + contents.size(), 8) + contents;
    file.write(file.size(), chunk.data(), chunk.size());
    file.write(totalSizeOffset, pack(file.size(), 8).data(), 8);
}
} // namespace

void markLayout(SNDFILE* handle, const Layout& layout, int container)
{
    if (!needsLayoutComment(layout) || container == SF_FORMAT_W64)
        return;

    if (auto map = coreAudioMapOf(layout);
        !map.empty() && (container == SF_FORMAT_AIFF || container == SF_FORMAT_CAF))
        sf_command(handle, SFC_SET_CHANNEL_MAP_INFO, map.data(),
                   static_cast<int>(map.size() * sizeof(int)));
    if (layout == Layout::fuma && container == SF_FORMAT_WAVEX)
        sf_command(handle, SFC_WAVEX_SET_AMBISONIC, nullptr, SF_AMBISONIC_B_FORMAT);
    sf_set_string(handle, SF_STR_COMMENT, layoutComment(layout).c_str());
}

void completeLayoutMarks(OpenFile& file, const Layout& layout, uint32_t mask)
{
    if (!needsLayoutComment(layout))
        return;

    const auto magic = file.read(0, 4);
    if (magic == "riff")
        appendWave64Comment(file, layoutComment(layout));
    else if (magic == "RIFF" || magic == "RF64")
        writeMask(file, mask);
}
} // namespace tailfit
