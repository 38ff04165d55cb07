#include "Files/Preset/Preset.h"
#include "Fuzz/Fuzzer.h"
#include "Model/DecayCurve.h"
#include "Playback/ResponseMaker.h"

#include <algorithm>
#include <cmath>

namespace tailfit::test
{
namespace
{
/** Longer draws would only slow the search. */
constexpr double mostFuzzedSamples = 50000;

void checkDraw(const Room& room, const Controls& controls, const ResponseTarget& target)
{
    if (responseSeconds(room.model()) * room.model().sampleRate > mostFuzzedSamples)
        return;

    const auto loudest = target.levelled ? 1e3f : 1e10f;
    for (const auto& channel : makeResponse(room, controls, target).signal.channels)
        require(std::all_of(channel.begin(), channel.end(),
                            [&](float sample) { return std::abs(sample) < loudest; }),
                "a draw is finite, and its level does not run away");
}

void checkAccepted(const Preset& preset)
{
    const auto text = presetText(preset);
    require(presetText(parsePreset(text)) == text, "rounding happens once");

    // One of the ways to play it, chosen by the input so that a finding repeats.
    if (text.size() % 3 == 0)
        checkDraw(preset.room, Controls::asMeasured(), {});
    else
        checkDraw(
            preset.room, preset.controls.value_or(Controls()),
            {.layout = text.size() % 3 == 1 ? Layout::stereo : Layout::ambix1, .levelled = true});
}
} // namespace
} // namespace tailfit::test

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size)
{
    std::optional<tailfit::Preset> preset;
    try
    {
        preset = tailfit::parsePreset(tailfit::test::fuzzedBytes(data, size));
    }
    catch (const tailfit::Error&)
    {
        return 0;
    }
    tailfit::test::checkAccepted(*preset);
    return 0;
}
