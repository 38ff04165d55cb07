#include "Files/Audio/LayoutWriting.h"

#include "Files/Audio/Chunks.h"
#include "Files/Audio/LayoutMarks.h"

#include <map>

namespace tailfit
{
namespace
{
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
} // namespace

std::string commentToWrite(const Layout& layout)
{
    const auto isNeeded =
        layout != Layout::mono && layout != Layout::stereo &&
        (layoutName(layout) != layoutName(Layout::discrete) || sensorsOf(layout).size() > 1);
    return isNeeded ? layoutComment(layout) : "";
}

void markLayout(SNDFILE* handle, const Layout& layout, int container)
{
    const auto comment = commentToWrite(layout);
    if (comment.empty() || container == SF_FORMAT_W64)
        return;

    if (auto map = coreAudioMapOf(layout);
        !map.empty() && (container == SF_FORMAT_AIFF || container == SF_FORMAT_CAF))
        sf_command(handle, SFC_SET_CHANNEL_MAP_INFO, map.data(),
                   static_cast<int>(map.size() * sizeof(int)));
    if (layout == Layout::fuma && container == SF_FORMAT_WAVEX)
        sf_command(handle, SFC_WAVEX_SET_AMBISONIC, nullptr, SF_AMBISONIC_B_FORMAT);
    sf_set_string(handle, SF_STR_COMMENT, comment.c_str());
}

void writeChannelMask(OpenFile& file, const Layout& layout, uint32_t mask)
{
    const auto magic = file.read(0, 4);
    if ((mask == 0 && commentToWrite(layout).empty()) || (magic != "RIFF" && magic != "RF64"))
        return;

    constexpr uint64_t maskOffset = 20, extensibleBytes = 40;
    const auto list = listChunks(file, riffChunks);
    if (const auto* format = list.find("fmt ");
        format != nullptr && format->size >= extensibleBytes)
        file.write(format->start + maskOffset, pack(mask, 4).data(), 4);
}
} // namespace tailfit
