#include "Import/Keeping.h"

#include "Analysis/Fidelity.h"
#include "Analysis/Onset.h"
#include "Dsp/Error.h"
#include "Dsp/Maths.h"
#include "Files/Preset/SampledJson.h"
#include "Import/HandOverFit.h"
#include "Import/LevelTracks.h"
#include "Import/ShapeError.h"
#include "Model/DecayCurve.h"
#include "Playback/HandOver.h"

#include <numeric>

namespace tailfit
{
namespace
{
/** A longer lead is taken for the wait before a clap, and a shorter one is not worth keeping. */
constexpr double shortestKeptDelaySeconds = 0.002, longestKeptDelaySeconds = 0.3;

/** Attack and Gate count from where an effect first comes within this of its peak. */
constexpr double effectStartDb = -45;

/** The model can edit the decay of echoes if both take about as long to lose this much energy. */
constexpr double comparedFallDb = 15, mostFallTimeRatio = 1.35;

/** Samples that stand in for a failed model are continued by it only if the whole then scores this
    well. Otherwise the model would replace sound, and not noise. */
constexpr double leastExtendedScore = 0.9;

/** A shorter file is little more than the 100 ms of early samples that a model keeps. */
constexpr double shortestComparedSeconds = 0.13;

Finding findingOn(ResponseShape shape, FindingCode code)
{
    return {code, {}, {std::string(responseShapeNames.at(static_cast<size_t>(shape)))}};
}

void addLeadFinding(Findings& findings, double preDelaySeconds, double cutSeconds)
{
    if (preDelaySeconds > 0)
        findings.push_back({FindingCode::preDelayKept, {preDelaySeconds + leadSeconds}});
    else if (cutSeconds >= leadSeconds / 2)
        findings.push_back({FindingCode::leadCut, {cutSeconds}});
}

Signal withoutTrailingSilence(Signal signal)
{
    size_t length = 1;
    for (const auto& channel : signal.channels)
    {
        const auto last =
            std::find_if(channel.rbegin(), channel.rend(), [](float x) { return x != 0; });
        length = std::max(length, static_cast<size_t>(channel.rend() - last));
    }
    for (auto& channel : signal.channels)
        channel.resize(length);
    return signal;
}

double effectStartSeconds(const Signal& signal)
{
    float peak = 0;
    for (const auto& channel : signal.channels)
        peak = std::max(peak, peakMagnitude(channel));

    const auto threshold = peak * dbToGain(effectStartDb);
    auto first = signal.numSamples() - 1;
    for (const auto& channel : signal.channels)
        for (size_t n = 0; n < first; ++n)
            first = std::abs(channel[n]) > threshold ? n : first;
    return static_cast<double>(first) / signal.sampleRate;
}

/** The take's own tracks serve unless an offset was removed. */
LevelTracks tracksOfTrimmed(const Take& take, const Signal& trimmed)
{
    const auto startsWith = [](const auto& whole, const auto& part)
    { return std::equal(part.begin(), part.end(), whole.begin()); };
    if (!std::ranges::equal(take.measurement.response.signal.channels, trimmed.channels,
                            startsWith))
        return levelTracksOf(trimmed);

    auto tracks = take.tracks;
    const auto numSteps = toSamples(std::ceil(trimmed.seconds() / levelStepSeconds), 1);
    for (auto& track : tracks)
        track.resize(std::clamp<size_t>(numSteps, 1, track.size()));
    return tracks;
}
} // namespace

Keeper::Keeper(const Take& take)
    : measurement(take.measurement), response(withoutPaddingOrOffset(measurement.response.signal)),
      tracks(tracksOfTrimmed(take, response)),
      onsetSeconds(static_cast<double>(findOnset(response)) / response.sampleRate)
{
    if (std::ranges::all_of(response.channels,
                            [](const auto& channel) { return peakMagnitude(channel) == 0; }))
        throw Error("the response is silent");
    shape = shapeOf(response, tracks);
}

bool Keeper::isFollowedBy(const Signal& drawn) const
{
    const auto error =
        shapeErrorOf(measurement.response.signal, tracks, drawn, onsetSeconds - leadSeconds);
    return !error.isAudible();
}

Room Keeper::withoutEmptyScore(Room room) const
{
    const auto* modelled = std::get_if<Modelled>(&room.sound);
    const auto seconds = response.seconds() - onsetSeconds;
    if (modelled != nullptr && !modelled->early.empty() && seconds < shortestComparedSeconds)
    {
        std::erase_if(room.findings, [](const Finding& finding)
                      { return finding.code == FindingCode::poorFidelity; });
        room.findings.push_back({FindingCode::tooShortToCompare, {seconds}});
    }

    // Levels alone would give the model of a gate or of a stump full marks.
    const auto hasDecay = [](const BandFidelity& band)
    { return band.measuredT30Seconds || band.measuredEdtSeconds; };
    if (playsAsRecorded(room) || std::ranges::none_of(room.fidelity.bands, hasDecay))
        room.fidelity.score.reset();
    return room;
}

double Keeper::findPreDelaySeconds() const
{
    const auto isPreDelay = onsetSeconds >= shortestKeptDelaySeconds &&
                            onsetSeconds <= longestKeptDelaySeconds &&
                            shape != ResponseShape::filter && !hasDirectSound(response);
    return isPreDelay ? onsetSeconds - leadSeconds : 0;
}

Room Keeper::asModel(Room fitted) const
{
    auto& modelled = std::get<Modelled>(fitted.sound);
    if (shape == ResponseShape::filter)
    {
        // A filter is blended with the dry sound, so it starts when its file does.
        modelled.kind = ModelledKind::filter;
        modelled.preDelaySeconds = std::min(onsetSeconds, longestKeptDelaySeconds) - leadSeconds;
        fitted.findings.push_back({FindingCode::modelledAsFilter});
        return fitted;
    }

    modelled.preDelaySeconds = findPreDelaySeconds();
    addLeadFinding(fitted.findings, modelled.preDelaySeconds, onsetSeconds - leadSeconds);
    if (!isRoomLike())
        fitted.findings.push_back(findingOn(shape, FindingCode::modelledAgainstShape));
    return fitted;
}

std::optional<Room> Keeper::asSamples(const Room& fitted, const Finding& reason,
                                      const Progress& progress) const
{
    if (auto extended = isRoomLike() ? asExtended(fitted, reason, progress) : std::nullopt)
        return extended;
    return asSampled(fitted);
}

std::optional<Room> Keeper::asExtended(Room room, const Finding& reason,
                                       const Progress& progress) const
{
    const auto preDelaySeconds = findPreDelaySeconds();
    auto extended =
        fitHandOver(response, {room.model(), {}, preDelaySeconds}, progress.part(0, 0.3));
    if (!fitsInPreset(extended.samples.signal))
        return std::nullopt;

    const auto& measured = measurement.response.signal;
    const auto cutSeconds = onsetSeconds - extended.samples.onsetSeconds;
    const auto played = playSamples(extended, {}, {}, progress.part(0.3, 1));
    if (shapeErrorOf(measured, levelTracksOf(measured), played, cutSeconds).isAudible())
        return std::nullopt;
    room.fidelity = compareResponses(measured, played);
    if (reason.code != FindingCode::extendedOnRequest &&
        room.fidelity.score.value_or(1) < leastExtendedScore)
        return std::nullopt;

    // The hum stays in the samples until its band hands over.
    std::erase_if(room.findings,
                  [](const Finding& finding) { return finding.code == FindingCode::humRemoved; });
    addLeadFinding(room.findings, preDelaySeconds, cutSeconds);
    room.findings.push_back(reason);
    room.sound = std::move(extended);
    return room;
}

std::optional<Room> Keeper::asSampled(Room room) const
{
    auto signal = withoutTrailingSilence(measurement.response.signal);
    if (!fitsInPreset(signal))
        return std::nullopt;

    using enum ResponseShape;
    const auto hasDecay = shape != filter && shape != swell && shape != gate &&
                          shape != sustained && decaysLike(room.model());
    const auto kind = shape == filter ? SampledKind::filter
                      : hasDecay      ? SampledKind::echoes
                                      : SampledKind::effect;
    const auto startSeconds = hasDecay ? onsetSeconds : effectStartSeconds(signal);
    room.fidelity = compareResponses(measurement.response.signal, signal);
    room.sound = Sampled{room.model(), {std::move(signal), startSeconds}, kind};

    // What the fit found about noise and the file's end does not apply to what is played.
    room.findings = measurement.findings;
    room.findings.push_back(shape == filter ? Finding{FindingCode::sampledAsFilter}
                                            : findingOn(shape, FindingCode::sampled));
    return room;
}

bool Keeper::decaysLike(const RoomModel& room) const
{
    // The middle band stands for all, and the direct sound is left out.
    const auto& track = tracks.at(1);
    auto step = std::min(toSamples(onsetSeconds, 1 / levelStepSeconds) + 2, track.size());
    const auto from = static_cast<double>(step) * levelStepSeconds - onsetSeconds;
    auto rest = std::accumulate(track.begin() + static_cast<ptrdiff_t>(step), track.end(), 0.0);
    for (const auto least = rest * dbToPower(-comparedFallDb); step < track.size() && rest > least;)
        rest -= track[step++];
    const auto seconds = static_cast<double>(step) * levelStepSeconds - onsetSeconds;

    const auto modelledRest = [&](double after)
    {
        double sum = 0;
        for (const auto& channel : room.channels)
            for (size_t b = 0; b < channel.bands.size(); ++b)
                if (const auto hz = bandCentreHz(b); hz > 480 && hz < 2450)
                    sum += hz * DecayCurve(channel.bands[b]).remaining(after);
        return sum;
    };
    const auto least = modelledRest(from) * dbToPower(-comparedFallDb);
    return modelledRest(seconds / mostFallTimeRatio) > least &&
           modelledRest(seconds * mostFallTimeRatio) < least;
}
} // namespace tailfit
