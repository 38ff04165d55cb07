#include "Files/Audio/DetectLayout.h"

#include "Files/Audio/LayoutClues.h"
#include "Files/Audio/LayoutMarks.h"
#include "Files/Text.h"

#include <algorithm>

namespace tailfit
{
namespace
{
/** Splits text into lower-case words, so that "TrueStereo", "true_stereo" and "True Stereo" all
    match. */
class Words
{
public:
    explicit Words(std::string_view text)
    {
        const auto isSmall = [](char letter) { return letter >= 'a' && letter <= 'z'; };
        const auto lower = toLowerCase(text);
        for (size_t i = 0; i < text.size(); ++i)
        {
            const auto isWord = isSmall(lower[i]) || (text[i] >= '0' && text[i] <= '9');
            const auto startsWord = i > 0 && text[i] != lower[i] && isSmall(text[i - 1]);
            if ((!isWord || startsWord) && !spaced.ends_with(' '))
                spaced += ' ';
            if (isWord)
                spaced += lower[i];
        }
        spaced += ' ';
    }

    bool hasAny(std::initializer_list<std::string_view> phrases) const
    {
        return std::any_of(phrases.begin(), phrases.end(),
                           [&](std::string_view phrase) {
                               return spaced.find(std::string(" ").append(phrase).append(" ")) !=
                                      std::string::npos;
                           });
    }

    bool saysAmbisonic() const
    {
        return hasAny({"bformat", "b format", "ambisonic", "ambisonics", "foa", "hoa"});
    }

    bool saysFuma() const { return hasAny({"fuma", "fu ma", "furse malham", "wxyz", "amb"}); }
    bool saysAmbix() const { return hasAny({"ambix", "ambi x", "acn", "sn3d", "wyzx"}); }

private:
    std::string spaced = " ";
};

std::optional<Layout> ambixWith(size_t numChannels)
{
    for (const auto& info : layoutTable())
        if (const auto* field = info.layout.as<Ambisonics>();
            field && field->norm == AmbisonicNorm::sn3d &&
            numChannelsOf(info.layout) == numChannels)
            return info.layout;
    return std::nullopt;
}

std::optional<Layout> surroundWith(size_t numChannels)
{
    for (const auto& info : layoutTable())
        if (hasLfe(info.layout) && numChannelsOf(info.layout) == numChannels)
            return info.layout;
    return std::nullopt;
}

/** Only first-order FuMa is supported. Higher orders are read as discrete channels. */
Layout fumaWith(size_t numChannels)
{
    return numChannels == 4 ? Layout::fuma : Layout::discrete;
}

std::optional<Layout> layoutInWords(const Words& words, size_t numChannels)
{
    if (surroundWith(numChannels))
        return words.hasAny({"5 1", "7 1", "surround", "atmos"}) ? surroundWith(numChannels)
                                                                 : std::nullopt;
    if (!ambixWith(numChannels))
        return std::nullopt;
    if (words.saysAmbix() && (!words.saysFuma() || words.hasAny({"amb"})))
        return ambixWith(numChannels);
    if (words.saysFuma() && !words.saysAmbix())
        return fumaWith(numChannels);
    if (numChannels > 4)
        return words.saysAmbisonic() ? ambixWith(numChannels) : std::nullopt;
    if (words.hasAny({"true stereo", "truestereo", "ts", "ll lr rl rr"}))
        return Layout::trueStereo;
    return std::nullopt;
}

DetectedLayout assumedLayout(const Layout& layout, FindingCode reason)
{
    return {layout, Finding{reason, {}, {std::string(layoutName(layout))}}};
}

DetectedLayout detectFourChannels(const Signal& response, const AudioInfo& info, const Words& words)
{
    const auto clues = fourChannelClues(response);
    if (words.saysAmbisonic())
        return assumedLayout(clues.convention, FindingCode::layoutFromNameAndLevels);
    if (clues.favoursFront &&
        (info.channelMask == channelMaskOf(Layout::quad) || words.hasAny({"quad"})))
        return assumedLayout(Layout::quad, FindingCode::layoutFromLabelAndDirect);
    if (clues.isBFormat)
        return assumedLayout(clues.convention, FindingCode::layoutFromDirectAndLevels);
    return assumedLayout(Layout::trueStereo, FindingCode::layoutNotBFormat);
}
} // namespace

std::optional<DetectedLayout> statedLayout(const AudioInfo& info, std::string_view fileName)
{
    const auto count = info.numChannels;
    if (count <= 2)
        return DetectedLayout{count == 1 ? Layout::mono : Layout::stereo};

    if (const auto ours = layoutInComment(info.description); ours && numChannelsOf(*ours) == count)
        return assumedLayout(*ours, FindingCode::layoutFromMetadata);
    if (info.markedFuma)
        return assumedLayout(fumaWith(count), FindingCode::layoutFromMetadata);

    // Many programs put a quad mask on any four channels, so that one is not trusted.
    for (const auto& row : layoutTable())
        if (count > 4 && numChannelsOf(row.layout) == count && info.channelMask != 0 &&
            info.channelMask == channelMaskOf(row.layout))
            return assumedLayout(row.layout, FindingCode::layoutFromMask);

    constexpr uint32_t sideSurround51 = 0x60f;
    if (count == 6 && info.channelMask == sideSurround51)
        return assumedLayout(Layout::surround51, FindingCode::layoutFromMask);

    if (const auto named = layoutInWords(Words(fileName), count))
        return assumedLayout(*named, FindingCode::layoutFromName);
    if (const auto described = layoutInWords(Words(info.description), count))
        return assumedLayout(*described, FindingCode::layoutFromMetadata);
    return std::nullopt;
}

DetectedLayout detectLayout(const Signal& response, const AudioInfo& info,
                            std::string_view fileName)
{
    if (auto stated = statedLayout(info, fileName))
        return std::move(*stated);

    const auto count = response.numChannels();
    if (count == 4)
        return detectFourChannels(response, info,
                                  Words(std::string(fileName) + " " + info.description));
    if (const auto surround = surroundWith(count); surround && hasLfeChannel(response, *surround))
        return assumedLayout(*surround, FindingCode::layoutFromLfe);
    if (ambixWith(count) && hasAmbisonicLevels(response))
        return assumedLayout(*ambixWith(count), FindingCode::layoutFromLevels);
    return assumedLayout(Layout::discrete, FindingCode::layoutUnknown);
}
} // namespace tailfit
