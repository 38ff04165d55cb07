#include "Match/MatchRoom.h"

#include "Analysis/ResponseCheck.h"
#include "Files/Text.h"
#include "Match/Blind/EstimatedRoom.h"
#include "Match/Pair/RecoverResponse.h"
#include "Match/Tone.h"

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

/** Levelling raises the direct sound by no more than this. See Levelling.cpp. */
constexpr double highestPlacedDirectDb = 18;

std::string bandEdgeText(double hz)
{
    return hz < 995 ? withDecimals(hz, 0) + " Hz" : withDecimals(hz / 1000, 1) + " kHz";
}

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

void noteChannels(FitReport& report, const RecordedSound& recording)
{
    if (recording.numFileChannels > 2)
        report.notes.push_back("Only the first of the " +
                               std::to_string(recording.numFileChannels) + " channels of " +
                               recording.name + " was used.");
}

void reportOnEstimate(FitReport& report, const BlindEstimate& estimate)
{
    const auto t30 = estimateAt(estimate.room, 1000).t30Seconds;
    report.notes.push_back("Matched from " + withDecimals(estimate.seconds, 1) +
                           " s of sound. The decay time at 1 kHz lies between " +
                           withDigits(t30.low, 2) + " and " + withDigits(t30.high, 2) +
                           " s, with " + withDecimals(100 * estimateConfidence, 0) +
                           "% confidence.");

    std::string continued;
    for (const auto& band : estimate.room.bands)
        if (!band.isExcited)
            continued += (continued.empty() ? "" : ", ") + bandEdgeText(band.hz);
    if (!continued.empty())
        report.notes.push_back("The recording has too little sound at " + continued +
                               ". The room was continued there from the other bands.");

    if (confidenceOf(estimate.room) == Confidence::low)
        report.warnings.push_back(
            "Confidence is low: decay times may be off by " +
            withDecimals(100 * (typicalRangeFactor(estimate.room) - 1), 0) +
            "% or more. Sound that stops sharply and leaves pauses, such as speech or drums, shows "
            "a room better than held notes do.");
    if (estimate.dryness > doubtfulDryness)
        report.warnings.emplace_back("The recording is nearly dry, so the decay that was found may "
                                     "be the sound's own.");
    if (estimate.roomChanges)
        report.warnings.emplace_back("Parts of the recording seem to be from different rooms, and "
                                     "this is their average. Match one part at a time.");
}

RoomModel blindRoom(const BlindEstimate& estimate, const RecordedSound& recording)
{
    if (estimate.dryness > refusedDryness)
        throw Error("it sounds dry, with no room to be heard around the sound");
    auto room = estimatedRoom(estimate);
    room.info.name = recording.name;
    noteChannels(room.report, recording);
    reportOnEstimate(room.report, estimate);
    return room;
}

void checkRecovery(const RecoveredResponse& recovered, const std::optional<BlindEstimate>& blind)
{
    if (recovered.explainedShare < minExplainedShare)
        throw UninformativePair("the dry take explains only " +
                                withDecimals(100 * recovered.explainedShare, 0) +
                                "% of the recording");
    if (recovered.explainedShare < soundExplainedShare && blind &&
        blind->dryness < doubtfulDryness &&
        recovered.t60Seconds < minT60OverBlind * estimateAt(blind->room, 1000).t30Seconds.low)
        throw UninformativePair("the reverberation does not follow from the dry take, as when a "
                                "reverb is modulated or the source moves");
    if (recovered.reverberantShare < minReverberantShare)
        throw Error("it is the dry take itself, with no room added");
    try
    {
        checkIsResponse(recovered.response);
    }
    catch (const Error&)
    {
        throw UninformativePair("what lies between the takes does not decay like a room");
    }
    if (recovered.highestHz < 2 * recovered.lowestHz)
        throw UninformativePair("the dry take shows the decay in less than an octave");
}

std::vector<std::string> recoveryNotes(const RecoveredResponse& recovered)
{
    std::vector notes{"Recovered from " + withDecimals(recovered.seconds, 1) +
                      " s of the pair. The recording is " +
                      withDecimals(std::abs(recovered.offsetSeconds), 3) + " s " +
                      (recovered.offsetSeconds < 0 ? "ahead of" : "behind") + " the dry take."};
    if (recovered.clockDrift != 0)
        notes.push_back("Its clock is " + withDigits(1e6 * std::abs(recovered.clockDrift), 3) +
                        " ppm " + (recovered.clockDrift > 0 ? "faster" : "slower") +
                        ", which was corrected.");
    if (recovered.lowestHz > 100 ||
        recovered.highestHz < std::min(0.4 * recovered.response.sampleRate, 12000.0))
        notes.push_back("The pair shows the room from " + bandEdgeText(recovered.lowestHz) +
                        " to " + bandEdgeText(recovered.highestHz) +
                        ". Beyond that it was continued.");
    return notes;
}

PairMatch fitRecovered(RecoveredResponse recovered, const RecordedSound& recording,
                       const Progress& progress)
{
    auto notes = recoveryNotes(recovered);
    const auto layout = recovered.response.numChannels() == 2 ? Layout::stereo : Layout::mono;
    auto room = fitRoom({{std::move(recovered.response), layout}, recording.name, std::move(notes)},
                        {}, progress);
    noteChannels(room.report, recording);
    if (recovered.explainedShare < soundExplainedShare)
        room.report.warnings.push_back(
            "The dry take explains only " + withDecimals(100 * recovered.explainedShare, 0) +
            "% of the recording, so the room is uncertain. The rest is noise, other sound, "
            "compression or movement.");
    return {std::move(room), PairFindings{recovered.offsetSeconds, 1e6 * recovered.clockDrift,
                                          recovered.explainedShare}};
}
} // namespace

RoomModel matchRoom(const RecordedSound& recording, const Progress& progress)
{
    return blindRoom(estimateBlindly(recording, progress), recording);
}

PairMatch matchRoom(const RecordedSound& recording, const RecordedSound& dry,
                    const Progress& progress)
{
    progress.report(0, "Reading");
    const auto wetTake = recording.read(pairSearchSeconds), dryTake = dry.read(pairSearchSeconds);

    // A pair can do without the blind estimate, as when the sound is steady noise.
    std::optional<BlindEstimate> blind;
    std::string whyNotBlind;
    try
    {
        blind = estimateBlindly({wetTake, recording.name}, progress.part(0, 0.1));
    }
    catch (const Cancelled&)
    {
        throw;
    }
    catch (const Error& error)
    {
        whyNotBlind = error.what();
    }

    try
    {
        const RoomEstimate anyRoom{{{.hz = 1000, .t30Seconds = {1.5, 1.5, 1.5}}}};
        const auto isGuessed = blind && blind->dryness < refusedDryness;
        auto recovered = recoverResponse(wetTake, dryTake, isGuessed ? blind->room : anyRoom,
                                         progress.part(0.1, 0.8));
        checkRecovery(recovered, blind);
        return fitRecovered(std::move(recovered), recording, progress.part(0.8, 1));
    }
    catch (const UninformativePair& cause)
    {
        if (!blind)
            throw Error(whyNotBlind + "; and " + cause.what());
        auto room = blindRoom(*blind, recording);
        room.report.warnings.insert(room.report.warnings.begin(),
                                    std::string("The pair says too little: ") + cause.what() +
                                        ". This is the blind estimate instead.");
        return {std::move(room), {}};
    }
}

Controls placingControls(const RoomModel& room, Controls controls)
{
    // Levelling brings the reverberation to the input's loudness, and the direct sound adds to it.
    double direct = 0, reverberant = 0;
    const auto energies = octaveEnergies(room);
    for (const auto& octave : std::span(energies).subspan(3, 5))
    {
        direct += octave.direct;
        reverberant += octave.reverberant;
    }
    const auto levelled = std::max(reverberant, direct * dbToPower(-highestPlacedDirectDb));
    const auto excessDb = levelled > 0 ? powerToDb((direct + reverberant) / levelled) : 0;
    return controls.set(Control::mix, 1)
        .set(Control::direct, 0)
        .set(Control::output, static_cast<float>(-std::round(10 * excessDb) / 10));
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
