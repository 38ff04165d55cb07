#include "Catalogue/Facts.h"

#include "Analysis/Onset.h"
#include "Analysis/RoomAcoustics.h"
#include "Edit/Edits.h"
#include "Files/Audio/ReadMeasurement.h"
#include "Import/ImportRoom.h"
#include "Import/ResponseShape.h"

#include <algorithm>
#include <cmath>

namespace tailfit
{
namespace
{
/** About a third of the factory presets lie below the first time, and a quarter above the second.
 */
constexpr double longestShortSeconds = 1, shortestLongSeconds = 2.5;

/** Limits of the decay time at 4 kHz over that at 1 kHz, and of High cut, chosen by judgement. */
constexpr double darkestBrightRatio = 0.85, brightestDarkRatio = 0.6;
constexpr double lowestBrightCutHz = 10000, highestDarkCutHz = 6000;

constexpr double skippedDirectSeconds = 0.01;

Brightness brightnessOf(double midSeconds, double highSeconds, double highCutHz)
{
    if (midSeconds <= 0 || highSeconds <= 0)
        return Brightness::neutral;
    if (highSeconds < brightestDarkRatio * midSeconds || highCutHz <= highestDarkCutHz)
        return Brightness::dark;
    return highSeconds > darkestBrightRatio * midSeconds && highCutHz >= lowestBrightCutHz
               ? Brightness::bright
               : Brightness::neutral;
}

/** What does not die away as a room does will play as recorded, so it is listed by its length. */
Facts estimatedFacts(const Take& take)
{
    const auto& signal = take.measurement.response.signal;
    const auto trimmed = withoutPaddingOrOffset(signal);
    if (!mayBeResponse(take.kind) || std::ranges::all_of(trimmed.channels, [](const auto& channel)
                                                         { return peakMagnitude(channel) == 0; }))
        return {.isEstimate = true};

    const auto asRecorded = [&]
    {
        const auto times = timesOf({.info = {}, .sound = Sampled{{}, {trimmed}}});
        return Facts{.time = heardTime(times, {}, Controls()), .isEstimate = true};
    };
    if (shapeOf(trimmed) != ResponseShape::decay)
        return asRecorded();

    const auto& first = signal.channels.front();

    // A direct sound far above the rest would pass for a decay of milliseconds.
    const auto peak = std::ranges::max_element(first, {}, [](float x) { return std::abs(x); });
    const auto skipped = static_cast<ptrdiff_t>(skippedDirectSeconds * signal.sampleRate);
    if (first.end() - peak <= 2 * skipped)
        return asRecorded();

    const Signal tail{signal.sampleRate, {std::vector(peak + skipped, first.end())}};
    const auto octaves = analyseResponse(tail, {false, false, false}).channels.front().octaves;
    const auto secondsAt = [&](double hz)
    {
        const auto band = std::ranges::find(octaves, hz, &BandAcoustics::hz);
        return band == octaves.end() ? 0
                                     : band->t30Seconds.value_or(
                                           band->t20Seconds.value_or(band->edtSeconds.value_or(0)));
    };
    const auto low = secondsAt(500), mid = secondsAt(1000);
    if (low <= 0 || mid <= 0)
        return asRecorded();
    return {{(low + mid) / 2},
            brightnessOf(mid, secondsAt(4000), infoOf(Control::highCut).initial),
            true};
}
} // namespace

Facts factsOf(const Room& room, const Room* partner, const Controls& controls)
{
    const auto time = heardTime({.room = borrow(room),
                                 .partner = partner ? borrow(*partner) : nullptr,
                                 .controls = controls});
    if (!isSpace(room.sound))
        return {time};

    const auto secondsAt = [&](double hz)
    { return decaySecondsAt(room.model(), hz) * decayFactorAt(controls, hz); };
    return {time, brightnessOf(secondsAt(1000), secondsAt(4000), controls[Control::highCut])};
}

Facts factsOf(const Preset& preset)
{
    return factsOf(preset.room, preset.partner ? &*preset.partner : nullptr,
                   preset.controls.value_or(Controls()));
}

Facts factsOf(const FactoryRoom& room)
{
    const auto& controls = factoryControls(room);
    const auto isGated = controls && controls->isOn(Control::gate);
    return {{room.heardSeconds, isGated ? TimeKind::gate : TimeKind::decay},
            static_cast<Brightness>(std::ranges::find(brightnessNames, room.brightness) -
                                    brightnessNames.begin())};
}

Facts readFacts(const Entry& entry)
{
    Facts facts{.isEstimate = entry.kind == EntryKind::response};
    auto standsAlone = true;
    try
    {
        if (entry.kind != EntryKind::response)
            return factsOf(entry.readPreset());

        Findings ignored;
        const auto files = chooseFiles(entry.path, {}, ignored).files;
        standsAlone = files.size() == 1;
        if (files.front() == entry.path)
            facts = estimatedFacts(takeOf(readMeasurement(entry.path)));
    }
    catch (const Error&)
    {
        facts.time = {}; // The cause is reported when the entry is chosen.
    }
    facts.standsAlone = standsAlone;
    return facts;
}

std::string soundWords(const Facts& facts)
{
    const auto seconds = facts.time.seconds;
    std::string words = seconds <= 0                    ? ""
                        : seconds < longestShortSeconds ? "short small tight"
                        : seconds < shortestLongSeconds ? "medium"
                                                        : "long large big";
    if (facts.time.kind == TimeKind::gate)
        words += " gated";
    if (facts.brightness != Brightness::neutral)
        words += facts.brightness == Brightness::dark ? " dark warm" : " bright";
    return words;
}
} // namespace tailfit
