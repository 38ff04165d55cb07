#include "Match/MatchRoom.h"

#include "Import/ImportRoom.h"
#include "Match/Blind/EstimatedRoom.h"
#include "Match/Pair/RecoverResponse.h"
#include "Match/Tone.h"
#include "Model/Salt.h"

namespace tailfit
{
namespace
{
/** A recording is refused, or draws a warning, if it is this likely to be dry. Lower limits also
    turn away small, damped rooms. */
constexpr double refusedDryness = 0.7, doubtfulDryness = 0.25;

/** The widest typical range of T30, as a factor either way, that counts as good and as fair. */
constexpr double goodRangeFactor = 1.2, fairRangeFactor = 1.28;

/** The takes of a pair are searched for each other in this much of their starts. A longer search
    finds larger offsets, at the cost of time and memory. */
constexpr double pairSearchSeconds = 120;

/** The shares of the recording that a response must explain to be used, and to need no warning. A
    higher first share refuses noisy pairs, and a lower one accepts takes that do not belong
    together. */
constexpr double minExplainedShare = 0.4, soundExplainedShare = 0.9;

/** A reverb that moves leaves its tail unexplained, and the response is then shorter than this
    share of the blind estimate's lower limit. */
constexpr double minT60OverBlind = 0.6;

/** A response with less of its energy than this after its direct sound is a wire or a filter. */
constexpr double minReverberantShare = 3e-4;

double typicalRangeFactor(const RoomEstimate& estimate)
{
    double sum = 0;
    for (const auto hz : std::span(matchBandsHz).subspan(1, 5))
    {
        const auto t30 = estimateAt(estimate, hz).t30Seconds;
        sum += std::log(t30.high / t30.low) / 2;
    }
    return std::exp(sum / 5);
}

void addFileFindings(Findings& findings, const RecordedSound& recording)
{
    const auto ofFile = recording.findings();
    findings.insert(findings.begin(), ofFile.begin(), ofFile.end());
}

void addEstimateFindings(Findings& findings, const BlindEstimate& estimate)
{
    using enum FindingCode;
    const auto t30 = estimateAt(estimate.room, 1000).t30Seconds;
    findings.push_back({matchedBlindly, {estimate.seconds, t30.low, t30.high, estimateConfidence}});

    std::vector<double> continuedHz;
    for (const auto& band : estimate.room.bands)
        if (!band.isExcited)
            continuedHz.push_back(band.hz);
    if (!continuedHz.empty())
        findings.push_back({bandsContinued, continuedHz});

    if (estimate.isTreated)
        findings.push_back({tailsTreated});
    if (confidenceOf(estimate.room) == Confidence::low)
        findings.push_back({lowConfidence, {typicalRangeFactor(estimate.room) - 1}});
    if (estimate.dryness > doubtfulDryness)
        findings.push_back({nearlyDry});
    if (estimate.roomChanges)
        findings.push_back({roomChanges});
}

Room roomFrom(const BlindEstimate& estimate, const RecordedSound& recording)
{
    auto room = modelledRoom(recording.name, {estimatedRoom(estimate)}, estimate.room);
    addFileFindings(room.findings, recording);

    // An estimate moves a little with a file's format or its other channels, and should keep its
    // draw.
    constexpr double saltStepsPerOctave = 3;
    const auto t30 = estimateAt(estimate.room, 1000).t30Seconds.value;
    room.salt = saltOf("match " + std::to_string(std::lround(saltStepsPerOctave * std::log2(t30))));
    return room;
}

Room dryRoom(BlindEstimate estimate, const RecordedSound& recording)
{
    // A tail this short and this weak is not heard.
    constexpr Interval t30Seconds{0.05, 0.03, 0.15}, ratioDb{30, 20, 40};
    for (auto& band : estimate.room.bands)
        band = {band.hz, t30Seconds, ratioDb, ratioDb, false};

    auto room = roomFrom(estimate, recording);
    room.findings.push_back({FindingCode::noRoomHeard});
    return room;
}

Room blindRoom(const BlindEstimate& estimate, const RecordedSound& recording, IfDry ifDry)
{
    if (estimate.dryness > refusedDryness && ifDry == IfDry::refuse)
        throw DryRecording();
    if (estimate.dryness > refusedDryness)
        return dryRoom(estimate, recording);

    auto room = roomFrom(estimate, recording);
    addEstimateFindings(room.findings, estimate);
    return room;
}

Findings recoveryFindings(const RecoveredResponse& recovered)
{
    using enum FindingCode;
    Findings findings{{pairRecovered, {recovered.seconds, recovered.offsetSeconds}}};
    if (recovered.clockDrift != 0)
        findings.push_back({clockCorrected, {1e6 * recovered.clockDrift}});
    if (recovered.lowestHz > 100 ||
        recovered.highestHz < std::min(0.4 * recovered.response.sampleRate, 12000.0))
        findings.push_back({pairBandLimited, {recovered.lowestHz, recovered.highestHz}});
    return findings;
}

/** Throws unless the response that was recovered can be trusted. */
Take checkedTake(const RecoveredResponse& recovered, const std::optional<BlindEstimate>& blind,
                 const std::string& name)
{
    if (recovered.explainedShare < minExplainedShare)
        throw UninformativePair({FindingCode::pairUnexplained, {recovered.explainedShare}});
    if (recovered.explainedShare < soundExplainedShare && blind &&
        blind->dryness < doubtfulDryness &&
        recovered.t60Seconds < minT60OverBlind * estimateAt(blind->room, 1000).t30Seconds.low)
        throw UninformativePair({FindingCode::pairTimeVarying});
    if (recovered.reverberantShare < minReverberantShare)
        throw Error("it is the dry take itself, with no room added");

    const auto layout = recovered.response.numChannels() == 2 ? Layout::stereo : Layout::mono;
    Take take({{recovered.response, layout}, name, recoveryFindings(recovered)});
    if (!mayBeResponse(take.kind))
        throw UninformativePair({FindingCode::pairDoesNotDecay});
    if (recovered.highestHz < 2 * recovered.lowestHz)
        throw UninformativePair({FindingCode::pairTooNarrow});
    return take;
}

PairMatch fitRecovered(const RecoveredResponse& recovered,
                       const std::optional<BlindEstimate>& blind, const RecordedSound& recording,
                       const Progress& progress)
{
    auto room = importRoom(checkedTake(recovered, blind, recording.name), {}, progress);

    // The recovered response has a lead of its own, which does not play.
    std::erase_if(room.findings,
                  [](const Finding& finding) {
                      return finding.code == FindingCode::preDelayKept ||
                             finding.code == FindingCode::leadCut;
                  });
    if (auto* modelled = std::get_if<Modelled>(&room.sound))
        modelled->preDelaySeconds = 0;
    addFileFindings(room.findings, recording);
    if (recovered.explainedShare < soundExplainedShare)
        room.findings.push_back({FindingCode::pairUncertain, {recovered.explainedShare}});
    return {std::move(room), PairAlignment{recovered.offsetSeconds, 1e6 * recovered.clockDrift,
                                           recovered.explainedShare}};
}
} // namespace

Room matchRoom(const RecordedSound& recording, const Progress& progress, IfDry ifDry)
{
    return withLocation(blindRoom(estimateBlindly(recording, progress), recording, ifDry),
                        recording, nullptr);
}

PairMatch matchRoom(const RecordedSound& recording, const RecordedSound& dry,
                    const Progress& progress, IfDry ifDry)
{
    progress.report(0, "Reading");
    auto wetTake = recording.read(pairSearchSeconds, highestHeldRate);

    // A pair can do without the blind estimate, as when the sound is steady noise.
    std::optional<BlindEstimate> blind;
    std::string whyNotBlind;
    try
    {
        blind = estimateBlindly({wetTake, recording.name, std::nullopt}, progress.part(0, 0.1));
    }
    catch (const Cancelled&)
    {
        throw;
    }
    catch (const Error& error)
    {
        whyNotBlind = error.what();
    }

    auto dryTake = dry.read(pairSearchSeconds, highestHeldRate);
    try
    {
        const RoomEstimate anyRoom{{{.hz = 1000, .t30Seconds = {1.5, 1.5, 1.5}}}};
        const auto isGuessed = blind && blind->dryness < refusedDryness;
        const auto recovered =
            recoverResponse(std::move(wetTake), std::move(dryTake),
                            isGuessed ? blind->room : anyRoom, progress.part(0.1, 0.8));
        auto match = fitRecovered(recovered, blind, recording, progress.part(0.8, 1));
        append(match.room.findings, dry.findings());
        match.room = withLocation(std::move(match.room), recording, &dry);
        return match;
    }
    catch (const UninformativePair& cause)
    {
        if (!blind)
            throw Error(whyNotBlind + "; and " + cause.what());
        auto room = blindRoom(*blind, recording, ifDry);
        room.findings.insert(room.findings.begin(), cause.finding);
        append(room.findings, dry.findings());
        return {withLocation(std::move(room), recording, nullptr), {}};
    }
}

Controls placingControls()
{
    return Controls::asMeasured().set(Control::mix, 1);
}

Confidence confidenceOf(const RoomEstimate& estimate)
{
    const auto factor = typicalRangeFactor(estimate);
    return factor <= goodRangeFactor   ? Confidence::good
           : factor <= fairRangeFactor ? Confidence::fair
                                       : Confidence::low;
}

std::string_view confidenceName(Confidence confidence)
{
    return std::array{"low", "fair", "good"}[static_cast<size_t>(confidence)];
}
} // namespace tailfit
