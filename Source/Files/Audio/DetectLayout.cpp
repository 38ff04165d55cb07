#include "Files/Audio/DetectLayout.h"

#include "Files/Audio/ChannelLevels.h"
#include "Files/Audio/LayoutClues.h"
#include "Files/Audio/LayoutMarks.h"
#include "Files/Audio/LayoutWords.h"
#include "Model/LayoutConversion.h"

namespace tailfit
{
namespace
{
DetectedLayout detectFourChannels(const Signal& response, const AudioInfo& info,
                                  std::string_view fileName, const LayoutWords& words)
{
    using enum FindingCode;
    const auto clues = fourChannelClues(response);
    const auto suits = [&](const std::optional<Layout>& speakers)
    { return speakers == Layout::quad ? clues.favoursFront : speakers && clues.suitsLcrs; };

    auto named = namedLayout(info, fileName);
    const auto masked = layoutOfDefaultMask(info);
    const auto isCalledAmbisonic =
        words.saysAmbisonic() || (named && named->layout != Layout::trueStereo);
    if (suits(masked) && !(isCalledAmbisonic && (clues.isBFormat || clues.isAFormat)))
        return DetectedLayout::assumed(*masked, layoutFromLabelAndDirect);
    if (named)
        return std::move(*named);

    if (clues.isAFormat)
        return DetectedLayout::assumed(Layout::aFormat, layoutFromDirectAndLevels);
    if (!words.saysAmbisonic() && words.saysQuad() && clues.favoursFront)
        return DetectedLayout::assumed(Layout::quad, layoutFromLabelAndDirect);
    if (!words.saysAmbisonic() && words.saysLcrs())
        return DetectedLayout::assumed(Layout::lcrs, layoutFromName);
    if (!words.saysAmbisonic() && !clues.isBFormat)
        return DetectedLayout::assumed(Layout::trueStereo, layoutNotBFormat);

    const Layout acn(
        Ambisonics(1, hasN3dLevels(response) ? AmbisonicNorm::n3d : AmbisonicNorm::sn3d));
    if (!clues.convention && !words.saysAcn())
        return DetectedLayout::oneOf({acn, Layout::fuma});
    return DetectedLayout::assumed(words.saysAcn() ? acn : *clues.convention,
                                   words.saysAmbisonic() ? layoutFromNameAndLevels
                                                         : layoutFromDirectAndLevels);
}

std::optional<DetectedLayout> detectHigherOrder(const Signal& response, const LayoutWords& words)
{
    const auto count = response.numChannels();
    if (!ambisonicsWith(count))
        return std::nullopt;
    if (hasN3dLevels(response))
        return DetectedLayout::assumed(*ambisonicsWith(count, AmbisonicNorm::n3d),
                                       FindingCode::layoutFromLevels);
    if (words.saysAmbisonic())
        return DetectedLayout::assumed(*ambisonicsWith(count), FindingCode::layoutFromName);
    if (hasAmbisonicLevels(response))
        return DetectedLayout::assumed(*ambisonicsWith(count), FindingCode::layoutFromLevels);
    return std::nullopt;
}

/** A silent channel may be a dead microphone of an array, so it counts as an LFE only where that is
    usual, or where the direct sound is in the front. */
std::optional<DetectedLayout> detectSpeakers(const Signal& response, const AudioInfo& info,
                                             const ChannelLevels& levels)
{
    const auto count = response.numChannels();
    const auto isFrontal = count > 4 && hasFrontalSource(response);
    for (const auto& layout : {usualLayoutWithLfe(info), filmOrderWith(count)})
    {
        if (!layout)
            continue;
        const auto lfe = *channelWith(SpeakerRole::lfe, *layout);
        const auto isUsual = layout == Layout::surround51 || layout == Layout::surround71 ||
                             layout == Layout::surround714;
        if (levels.holdsOnlyBass(lfe) || (!levels.hasTreble(lfe) && (isUsual || isFrontal)))
            return DetectedLayout::assumed(*layout, FindingCode::layoutFromLfe);
    }
    if (const auto layout = speakersWith(count, false); layout && isFrontal)
        return DetectedLayout::assumed(*layout, FindingCode::layoutFromDirectAndLevels);
    return std::nullopt;
}
} // namespace

DetectedLayout DetectedLayout::assumed(const Layout& layout, FindingCode reason)
{
    return {layout, Finding{reason, {}, {layoutName(layout)}}};
}

DetectedLayout DetectedLayout::oneOf(const std::vector<Layout>& candidates)
{
    Finding finding{FindingCode::layoutAmbiguous};
    for (const auto& layout : candidates)
        finding.names.push_back(layoutName(layout));
    return {Layout::discrete, finding};
}

std::optional<Layout> layoutOfDefaultMask(const AudioInfo& info)
{
    for (const auto& layout : {Layout::quad, Layout::lcrs})
        if (info.numChannels == 4 && info.channelMask == channelMaskOf(layout))
            return layout;
    return std::nullopt;
}

std::optional<Layout> usualLayoutWithLfe(const AudioInfo& info)
{
    const auto implied = layoutOfMask(info.impliedMask, info.numChannels);
    return implied ? implied : speakersWith(info.numChannels, true);
}

std::optional<DetectedLayout> markedLayout(const AudioInfo& info)
{
    const auto count = info.numChannels;
    if (const auto ours = layoutInComment(info.description);
        ours && (numChannelsOf(*ours) == count || (ours == Layout::discrete && count > 1)))
        return DetectedLayout::assumed(*ours, FindingCode::layoutFromMetadata);
    if (const auto& spelled = info.layoutOfTrackNames; spelled && !info.storedLayout)
        return spelled == Layout::stereo
                   ? DetectedLayout{Layout::stereo}
                   : DetectedLayout::assumed(*spelled, FindingCode::layoutFromTrackNames);
    if (count <= 2)
        return std::nullopt;
    if (info.markedFuma)
        return DetectedLayout::assumed(count == 4 ? Layout::fuma : Layout::discrete,
                                       FindingCode::layoutFromMetadata);
    if (const auto masked = layoutOfMask(info.channelMask, count);
        masked && !layoutOfDefaultMask(info))
        return DetectedLayout::assumed(*masked, FindingCode::layoutFromMask);
    return std::nullopt;
}

std::optional<DetectedLayout> namedLayout(const AudioInfo& info, std::string_view fileName)
{
    if (const auto named = LayoutWords::ofName(fileName).layoutFor(info.numChannels))
        return DetectedLayout::assumed(*named, FindingCode::layoutFromName);
    if (const auto described =
            LayoutWords::ofDescription(info.description).layoutFor(info.numChannels))
        return DetectedLayout::assumed(*described, FindingCode::layoutFromMetadata);
    return std::nullopt;
}

std::optional<DetectedLayout> statedLayout(const AudioInfo& info, std::string_view fileName)
{
    if (auto marked = markedLayout(info))
        return marked;
    if (info.numChannels <= 2)
        return DetectedLayout{info.numChannels == 1 ? Layout::mono : Layout::stereo};
    return namedLayout(info, fileName);
}

DetectedLayout detectLayout(const Signal& response, const AudioInfo& info,
                            std::string_view fileName)
{
    const auto count = response.numChannels();
    const auto words = LayoutWords::ofDescription(std::string(fileName) + " " + info.description);
    auto marked = markedLayout(info);
    if (marked && !marked->isFrom(FindingCode::layoutFromMask))
        return std::move(*marked);
    if (count == 2 && (words.saysMidSide() || words.saysMs()) && hasMidSideLevels(response))
        return DetectedLayout::assumed(Layout::midSide, FindingCode::layoutFromNameAndLevels);
    if (count <= 2)
        return {count == 1 ? Layout::mono : Layout::stereo};
    if (count == 4 && !marked)
        return detectFourChannels(response, info, fileName, words);

    // Programs that convert a file give it the usual mask, whatever order it is in.
    const ChannelLevels levels(response);
    const auto film = filmOrderWith(count);
    if (marked)
        return film && levels.contradicts(marked->layout)
                   ? DetectedLayout::oneOf({*film, marked->layout})
                   : std::move(*marked);

    // A name such as "5.1" does not give the order.
    auto named = namedLayout(info, fileName);
    auto heard = detectHigherOrder(response, words);
    if (!heard)
        heard = detectSpeakers(response, info, levels);
    if (named && !(heard && heard->isFrom(FindingCode::layoutFromLfe) &&
                   areEquivalent(named->layout, heard->layout) && named->layout != heard->layout))
        return std::move(*named);
    return heard.value_or(DetectedLayout::assumed(Layout::discrete, FindingCode::layoutUnknown));
}
} // namespace tailfit
