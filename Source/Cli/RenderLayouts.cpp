#include "Cli/RenderLayouts.h"

#include "Api/Handles.h"
#include "Api/Requests.h"
#include "Cli/DryChannels.h"
#include "Files/Audio/StemLayout.h"
#include "Files/Text.h"
#include "Model/LayoutConversion.h"

namespace tailfit::cli
{
namespace
{
Layout inputLayoutOf(const RenderSettings& given, const std::filesystem::path& path,
                     const DryReader& dry, std::vector<std::string>& messages)
{
    const auto count = dry.info().numChannels;
    const auto has = (dry.isWholeTrack() ? "" : "the choice from ") + inQuotes(path) + " has " +
                     counted(count, "channel");
    if (given.inputLayout && numChannelsOf(*given.inputLayout) != count)
        throw Error(has + ", but " + layoutName(*given.inputLayout) + " has " +
                    std::to_string(numChannelsOf(*given.inputLayout)));
    if (given.inputLayout)
        return given.inputLayout == Layout::binaural ? Layout::stereo : *given.inputLayout;
    if (!dry.isWholeTrack())
        return count == 1 ? Layout::mono : Layout::stereo;

    // Where the file leaves it open, an output of as many channels says what the input is.
    const auto detected = detectStemLayout(path);
    const auto isOpen = !isPlayable(withoutMatrix(detected.layout));
    if ((isOpen || detected.isFrom(FindingCode::layoutFromCount)) && given.outputLayout &&
        isPlayable(withoutMatrix(*given.outputLayout)) &&
        numChannelsOf(*given.outputLayout) == count)
        return *given.outputLayout;

    if ((isOpen || detected.isFrom(FindingCode::layoutFromCount)) && startsWithMix(path))
        throw Error(has + ", and the first is a mix of the others, as in a take: choose with "
                          "--channel, or give --input-layout if they are speakers");
    if (detected.isFrom(FindingCode::layoutAmbiguous))
        throw Error(api::withFileWarnings("cannot render " + inQuotes(path), {*detected.finding}));
    if (isOpen)
        throw Error(has + ", and no layout that plays: name their speakers with --layout, as in "
                          "L,R,C,LFE");
    if (detected.layout != Layout::mono && detected.layout != Layout::stereo)
        messages.push_back("Note: Took the input as " + describeLayout(detected.layout) +
                           ". Use --input-layout if that is wrong, or --channel for a take.");
    return detected.layout;
}
} // namespace

Setup renderSetup(const RenderSettings& given, const std::filesystem::path& dryPath,
                  const DryReader& dry, std::vector<std::string>& messages)
{
    const auto input = inputLayoutOf(given, dryPath, dry, messages);
    return {dry.info().sampleRate, input, api::outputLayoutFor(input, given.outputLayout)};
}
} // namespace tailfit::cli
