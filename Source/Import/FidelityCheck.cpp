#include "Import/FidelityCheck.h"

#include "Analysis/Fidelity.h"
#include "Analysis/Onset.h"
#include "Dsp/Maths.h"
#include "Dsp/Statistics.h"
#include "Model/DecayCurve.h"
#include "Synthesis/Draw.h"
#include "Synthesis/SynthesisContext.h"

namespace tailfit
{
namespace
{
/** An octave's T30 is implausible if it exceeds both the file's length and the middle octaves' T30
    by these factors. Lower factors would flag rooms whose bass really rings on. */
constexpr double longestDecayOverFile = 1.5, longestDecayOverMiddle = 2.5;

/** So is a draw that is longer than both by these factors. One slope gives a draw of under twice
    its T30, and a file that follows it for 25 dB is a quarter as long as that. */
constexpr double longestDrawOverFile = 5, longestDrawOverMiddle = 5;

/** Each fault takes this share off the score, and each kind at most mostKindPenalty. An implausible
    length is heard on every sound, so it takes all of that. Larger shares let a few faults outweigh
    good decay times and levels. */
constexpr double faultPenalty = 0.03, mostKindPenalty = 0.25;

/** A score under the first limit draws a warning. So does a model with no early samples whose decay
    is shorter than the second, as a loudspeaker's is. */
constexpr double poorScore = 0.8, shortestRoomSeconds = 0.05;

constexpr size_t firstPlausibleOctave = 2, endPlausibleOctave = 9;

/** Under a fade, rumble looks like a decay to an analysis of one octave. It is taken to be that if
    the fit found less than this range there, and the analysis this much more. */
constexpr double mostRangeOverRumbleDb = 40, leastRangeExcessDb = 3;
constexpr double highestRumbleHz = 700;

/** The draw's decay time is then at most this share of the file's, or its level this much lower. */
constexpr double rumbleShortening = 0.85, rumbleLevelDb = -1;

/** Returns the least, over the channels, by which the fitted room starts above its noise. */
std::optional<double> fittedRangeDb(const RoomModel& room, size_t octave)
{
    std::optional<double> least;
    for (const auto& channel : room.channels)
        if (octave < channel.octaves.size())
        {
            const auto& band = channel.octaves[octave];
            const DecayCurve curve(BandDecay{band.slopes, {}, 0, band.startSeconds});
            const auto db = powerToDb((curve.power(0) + 1e-300) / (band.noisePower + 1e-300));
            least = std::min(db, least.value_or(db));
        }
    return least;
}

/** Returns the centre of the highest octave in which the comparison read faded rumble as decay. */
std::optional<double> highestRumbleOctaveHz(const RoomModel& room, const Fidelity& fidelity)
{
    const auto isShorter = [](std::optional<double> drawn, std::optional<double> measured)
    { return drawn && measured && *drawn < rumbleShortening * *measured; };

    std::optional<double> highest;
    for (const auto& band : fidelity.bands)
    {
        const auto octave = std::lround(std::log2(band.hz / octaveCentreHz(0)));
        const auto fitted = fittedRangeDb(room, static_cast<size_t>(octave));
        if (band.hz < highestRumbleHz && fitted && *fitted < mostRangeOverRumbleDb &&
            band.rangeDb.value_or(0) > *fitted + leastRangeExcessDb &&
            (band.levelErrorDb.value_or(0) < rumbleLevelDb ||
             isShorter(band.drawnT30Seconds, band.measuredT30Seconds) ||
             isShorter(band.drawnEdtSeconds, band.measuredEdtSeconds)))
            highest = band.hz;
    }
    return highest;
}

double numComparedOctaves(const Fidelity& fidelity)
{
    return static_cast<double>(std::ranges::count_if(fidelity.bands, [](const BandFidelity& band)
                                                     { return band.levelErrorDb.has_value(); }));
}

FindingCode codeOf(Fault::Kind kind)
{
    using enum FindingCode;
    switch (kind)
    {
    case Fault::Kind::lostResonance:
        return lostResonance;
    case Fault::Kind::addedResonance:
        return addedResonance;
    case Fault::Kind::lostEcho:
        return lostEcho;
    case Fault::Kind::addedEcho:
        return addedEcho;
    case Fault::Kind::bandDropsOut:
        return bandDropsOut;
    case Fault::Kind::bandRingsOn:
        return bandRingsOn;
    case Fault::Kind::implausibleLength:
        break;
    }
    return implausibleLength;
}
} // namespace

std::vector<Fault> findImplausibleLengths(const RoomModel& room, double fileSeconds)
{
    Fault longest{Fault::Kind::implausibleLength};
    std::vector<double> middleT30s;
    for (auto octave = firstPlausibleOctave; octave < endPlausibleOctave; ++octave)
    {
        const auto hz = octaveCentreHz(octave), t30 = decaySecondsAt(room, hz);
        if (hz > 400 && hz < 2500)
            middleT30s.push_back(t30);
        if (hz < room.sampleRate / 2 && t30 > longest.seconds)
            longest = {longest.kind, hz, t30};
    }
    const auto middle = median(middleT30s);
    if (longest.seconds >
        std::max(longestDecayOverFile * fileSeconds, longestDecayOverMiddle * middle))
        return {longest};

    // A faint slow slope lengthens a draw without showing in T30.
    for (const auto& channel : room.channels)
        for (size_t b = 1; b < channel.bands.size(); ++b)
            for (const auto& slope : channel.bands[b].slopes)
                if (slope.t60Seconds > longest.seconds)
                    longest = {longest.kind, bandCentreHz(b), slope.t60Seconds};
    if (longest.seconds > longestDecayOverFile * fileSeconds &&
        responseSeconds(room) >
            std::max(longestDrawOverFile * fileSeconds, longestDrawOverMiddle * middle))
        return {longest};
    return {};
}

void addFaults(ModelCheck& check, std::span<const Fault> faults)
{
    for (auto fault = faults.begin(); fault != faults.end(); ++fault)
    {
        const auto isAlike = [&](const Fault& other) { return other.kind == fault->kind; };
        if (std::any_of(faults.begin(), fault, isAlike))
            continue;

        const auto count = static_cast<double>(std::count_if(fault, faults.end(), isAlike));
        check.findings.push_back({codeOf(fault->kind), {fault->hz, fault->seconds, count}});
        if (auto& score = check.fidelity.score)
            *score *= 1 - (fault->kind == Fault::Kind::implausibleLength
                               ? mostKindPenalty
                               : std::min(faultPenalty * count, mostKindPenalty));
    }
}

ModelCheck checkModel(const Modelled& room, const Signal& file, const std::optional<FileFade>& fade,
                      const Progress& progress)
{
    const auto unfaded = fade ? withoutFade(withoutPaddingOrOffset(file), *fade) : Signal();
    const auto& measured = fade ? unfaded : file;
    const auto& model = room.model;
    auto drawn =
        draw(room, {.sampleRate = workingRate(model.sampleRate, 0)}, progress.part(0, 0.8)).signal;
    progress.report(0.8, "Comparing");
    ModelCheck check{compareResponses(measured, drawn)};

    auto faults = findFaults(measured, drawn);
    double comparedShare = 1;
    if (const auto rumbleHz = highestRumbleOctaveHz(model, check.fidelity))
    {
        const auto edgeHz = std::numbers::sqrt2 * *rumbleHz;
        const auto numBefore = numComparedOctaves(check.fidelity);
        check.fidelity = compareResponses(measured, drawn, edgeHz);
        check.fidelity.score = check.fidelity.score.value_or(0);
        comparedShare = numComparedOctaves(check.fidelity) / numBefore;
        check.findings.push_back({FindingCode::rumbleLeftOut, {*rumbleHz}});
        std::erase_if(faults,
                      [&](const Fault& fault) { return fault.hz > 0 && fault.hz < edgeHz; });
    }
    addFaults(check, findImplausibleLengths(model, file.seconds()));
    addFaults(check, faults);

    if (auto& score = check.fidelity.score)
    {
        check.comparedScore = *score;
        *score *= comparedShare;
        if (check.comparedScore < poorScore)
            check.findings.push_back({FindingCode::poorFidelity, {*score}});
    }
    if (room.early.empty() && decaySecondsAt(model, 1000) < shortestRoomSeconds)
        check.findings.push_back({FindingCode::tooShortForRoom});
    check.drawn = std::move(drawn);
    return check;
}
} // namespace tailfit
