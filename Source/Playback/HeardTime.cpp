#include "Playback/HeardTime.h"

#include "Dsp/Maths.h"
#include "Edit/Edits.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace tailfit
{
namespace
{
constexpr std::array heardMidHz{500.0, 1000.0};

/** Only these thirds have any weight at those frequencies. */
constexpr int lowestMidThird = -5, highestMidThird = 2;

/** The standard deviation of the smoothing. A narrower one shows the scatter between bands, and a
    wider one hides real peaks. */
constexpr double decaySmoothingOctaves = 0.2;

/** This limit keeps distant Gaussian weights from underflowing to zero. */
constexpr double maxWeightExponent = 200;

/** An effect ends where this much of its energy is left. At -50 dB the noise after some recorded
    slaps already counts, and makes them up to 60 % longer. */
constexpr double effectEndDb = -40;

double audibleLengthOf(const Signal& signal)
{
    std::vector<double> remaining(signal.numSamples() + 1);
    for (const auto& channel : signal.channels)
        for (size_t n = 0; n < channel.size(); ++n)
            remaining[n] += square<double>(channel[n]);
    std::partial_sum(remaining.rbegin(), remaining.rend(), remaining.rbegin());
    const auto end = std::ranges::lower_bound(remaining, remaining.front() * dbToPower(effectEndDb),
                                              std::greater());
    return static_cast<double>(end - remaining.begin()) / signal.sampleRate;
}

HeardTime ungatedTime(const RoomTimes& room, const Controls& controls)
{
    if (!room.decaySeconds)
        return {room.lengthSeconds.value_or(0),
                room.lengthSeconds ? TimeKind::length : TimeKind::decay};

    auto seconds = 0.0;
    for (size_t i = 0; i < heardMidHz.size(); ++i)
        seconds += (*room.decaySeconds)[i] * decayFactorAt(controls, heardMidHz[i]) / 2;
    if (room.lengthSeconds && *room.lengthSeconds < seconds)
        return {*room.lengthSeconds, TimeKind::length};
    return {seconds};
}

HeardTime morphedTime(RoomTimes room, const RoomTimes& partner, const Controls& controls)
{
    const double amount = controls[Control::morph];
    if (amount <= 0 || amount >= 1)
        return ungatedTime(amount <= 0 ? room : partner, controls);

    // Samples are crossfaded, so the longer sound is the one that is heard to the end.
    if (!room.isModelled || !partner.isModelled || !room.decaySeconds || !partner.decaySeconds)
        return std::ranges::max({ungatedTime(room, controls), ungatedTime(partner, controls)}, {},
                                &HeardTime::seconds);

    for (size_t i = 0; i < heardMidHz.size(); ++i)
    {
        auto& seconds = (*room.decaySeconds)[i];
        seconds *= std::pow((*partner.decaySeconds)[i] / seconds, amount);
    }
    return ungatedTime(room, controls);
}
} // namespace

std::vector<DecayPoint> decayInThirds(const RoomModel& room, int lowestThird, int highestThird)
{
    std::vector<DecayPoint> points;
    for (auto third = lowestThird; third <= highestThird; ++third)
    {
        const auto hz = 1000 * std::exp2(third / 3.0);
        if (const auto seconds = decaySecondsAt(room, hz); seconds > 0)
            points.push_back({hz, seconds});
    }
    return points;
}

double smoothedDecaySeconds(std::span<const DecayPoint> points, double hz)
{
    hz = std::clamp(hz, points.front().hz, points.back().hz);
    double logSum = 0, weightSum = 0;
    for (const auto& point : points)
    {
        const auto distance = std::log2(point.hz / hz) / decaySmoothingOctaves;
        const auto weight = std::exp(-std::min(square(distance) / 2, maxWeightExponent));
        logSum += weight * std::log(point.seconds);
        weightSum += weight;
    }
    return std::exp(logSum / weightSum);
}

RoomTimes timesOf(const Room& room)
{
    RoomTimes times;
    times.isModelled = std::holds_alternative<Modelled>(room.sound);
    auto leastDecaySeconds = 0.0;
    if (const auto* sampled = std::get_if<Sampled>(&room.sound))
    {
        const auto& [signal, onsetSeconds] = sampled->samples;
        times.onsetSeconds = onsetSeconds;
        times.lengthSeconds = audibleLengthOf(signal);
        if (sampled->kind != SampledKind::echoes)
            return times;

        // Decay works on echoes, as far as their samples go. A train of them that ends abruptly
        // has a short T30, and is heard for longer.
        leastDecaySeconds = *times.lengthSeconds;
        times.lengthSeconds = signal.seconds();
    }

    const auto thirds = decayInThirds(room.model(), lowestMidThird, highestMidThird);
    const auto secondsAt = [&](double hz)
    { return std::max(smoothedDecaySeconds(thirds, hz), leastDecaySeconds); };
    if (!thirds.empty())
        times.decaySeconds = {secondsAt(heardMidHz[0]), secondsAt(heardMidHz[1])};
    return times;
}

HeardTime heardTime(const RoomTimes& room, const std::optional<RoomTimes>& partner,
                    const Controls& controls, double beatsPerMinute)
{
    const auto whole =
        partner ? morphedTime(room, *partner, controls) : ungatedTime(room, controls);
    const auto played = withGateAtTempo(controls, beatsPerMinute);
    const auto& leading = partner && controls[Control::morph] >= 1 ? *partner : room;
    const auto gateSeconds = leading.onsetSeconds + played[Control::gate] / 1000.0;
    const auto fillsNote = played.isOn(Control::gateSync) && played.isOn(Control::reverse);
    if (played.isOn(Control::gate) && (gateSeconds < whole.seconds || fillsNote))
        return {gateSeconds, TimeKind::gate};
    return whole;
}

HeardTime heardTime(const ResponseRequest& request)
{
    // The measurement that Compare plays follows neither Decay nor Morph.
    auto controls = request.controls;
    if (request.original && controls.isOn(Control::compare))
        controls.resetIf([](const ControlInfo& info) { return info.stage == ControlStage::draw; });
    return heardTime(timesOf(*request.room),
                     request.morphAmount() > 0 ? std::optional(timesOf(*request.partner))
                                               : std::nullopt,
                     controls, request.beatsPerMinute);
}
} // namespace tailfit
