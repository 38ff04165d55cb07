#include "Match/Blind/EstimatedRoom.h"

#include "Dsp/Interpolation.h"
#include "Dsp/LineFit.h"
#include "Model/Response.h"

namespace tailfit
{
namespace
{
/** The reverberation fades in over this long after the direct sound's time is over. */
constexpr double estimatedRiseSeconds = 0.001;
constexpr double reverberationStartSeconds = directSeconds + estimatedRiseSeconds / 2;

/** Early energy beyond what one slope gives is a second slope. Its T60 is this fraction of the
    first's, within a limit, and it has no more than a share of the energy. A slower second slope
    would lengthen T30, and a faster one adds little to the early decay. */
constexpr double earlySlopeFraction = 0.3, longestEarlySlopeSeconds = 0.25,
                 maxEarlySlopeShare = 0.9;

/** Less early energy is a build-up, which starts at no less than this share of the slope's power.
 */
constexpr double minBuildUpGain = 0.1, buildUpSeconds = 0.08;

/** The direct sound must stay loud enough to mark the onset. */
constexpr double lowestDirectRatioDb = -16, highestDirectRatioDb = 30;

/** The power of a build-up is |1 - a exp(-iw)|^2 / (1 + a)^2, which rises to 1 as w goes to pi. */
Envelope buildUp(double startGain)
{
    const auto a = (1 - std::sqrt(startGain)) / (1 + std::sqrt(startGain));
    return {.kneeSeconds = 10,
            .spanSeconds = buildUpSeconds,
            .gain = 1 / square(1 + a),
            .movingAverage = {-a}};
}

/** The shape of a band's reverberation, with an energy of 1. */
struct DecayShape
{
    double t60Seconds, earlyShare = 0, startGain = 1;

    double earlyT60Seconds() const
    {
        return std::min(earlySlopeFraction * t60Seconds, longestEarlySlopeSeconds);
    }

    /** Returns the energy of the slopes after a time, before any build-up. */
    double slopesAfter(double seconds) const
    {
        const auto elapsed = sixtyDecibels * std::max(seconds - reverberationStartSeconds, 0.0);
        return std::lerp(std::exp(-elapsed / t60Seconds), std::exp(-elapsed / earlyT60Seconds()),
                         earlyShare);
    }

    /** Returns the energy that the build-up takes away after a time. */
    double missingAfter(double seconds) const
    {
        constexpr auto numSteps = 8;
        const auto step = (buildUpSeconds - seconds) / numSteps;
        double missing = 0;
        for (auto i = 0; i < numSteps && step > 0 && startGain < 1; ++i)
        {
            const auto time = seconds + i * step;
            missing += (1 - startGain) *
                       square(std::cos(pi / 2 * (time + step / 2) / buildUpSeconds)) *
                       (slopesAfter(time) - slopesAfter(time + step));
        }
        return missing;
    }

    double energyAfter(double seconds) const
    {
        return (slopesAfter(seconds) - missingAfter(seconds)) / (1 - missingAfter(0));
    }

    /** Sets the early part so that this share of the energy comes after claritySeconds. */
    void setLateShare(double wanted)
    {
        auto low = minBuildUpGain - 1, high = maxEarlySlopeShare;
        for (auto i = 0; i < 12; ++i)
        {
            const auto middle = (low + high) / 2;
            earlyShare = std::max(middle, 0.0);
            startGain = 1 + std::min(middle, 0.0);
            (energyAfter(claritySeconds) > wanted ? low : high) = middle;
        }
    }

    /** Returns T30, where the reverberation has a share of the response's energy. */
    double t30Seconds(double reverberantShare) const
    {
        constexpr auto numSteps = 80;
        LineFit line;
        for (auto i = 0; i < numSteps; ++i)
        {
            const auto time = reverberationStartSeconds + 0.7 * t60Seconds * i / numSteps;
            if (const auto db = powerToDb(reverberantShare * energyAfter(time));
                db <= -5 && db >= -35)
                line.add(time, db);
        }
        return line.slope() < 0 ? -60 / line.slope() : t60Seconds;
    }
};

BandDecay estimatedBand(const BandEstimate& estimate)
{
    const auto energy = dbToPower(
        -std::clamp(estimate.directRatioDb.value, lowestDirectRatioDb, highestDirectRatioDb));
    const auto lateShare = (1 + energy) / (1 + dbToPower(estimate.c50Db.value)) / energy;
    const auto t30 = estimate.t30Seconds.value;
    DecayShape shape{t30};
    for (auto round = 0; round < 4; ++round)
    {
        shape.t60Seconds *= t30 / shape.t30Seconds(energy / (1 + energy));
        shape.setLateShare(lateShare);
    }

    BandDecay band;
    const auto addSlope = [&](double share, double t60)
    {
        const auto rate = sixtyDecibels / t60;
        band.slopes.push_back({share * energy / (1 - shape.missingAfter(0)) * rate *
                                   std::exp(rate * reverberationStartSeconds),
                               t60});
    };
    addSlope(1 - shape.earlyShare, shape.t60Seconds);
    if (shape.earlyShare > 0)
        addSlope(shape.earlyShare, shape.earlyT60Seconds());
    if (shape.startGain < 1)
        band.envelopes.push_back(buildUp(shape.startGain));
    return band;
}

/** A recording does not determine a room's size, so it is that of a typical room with this
    decay. */
EarlyModel typicalEarlyPart(double t30Seconds)
{
    const auto cubicMetres = std::clamp(300 * square(t30Seconds), 15.0, 30000.0);
    return {.imageRate = imageRateOf(cubicMetres),
            .flightSeconds = 0.4 * std::cbrt(cubicMetres) / speedOfSound,
            .mixingSeconds = std::clamp(0.002 * std::sqrt(cubicMetres), 0.015, 0.15),
            .riseStartSeconds = directSeconds,
            .riseEndSeconds = directSeconds + estimatedRiseSeconds};
}

double coherenceAt(const std::array<double, numMatchBands>& coherence, double hz)
{
    const auto place = std::clamp(std::log2(hz / matchBandsHz.front()), 0.0, numMatchBands - 1.001);
    return interpolateTable(coherence, place);
}
} // namespace

RoomModel estimatedRoom(const BlindEstimate& estimate)
{
    RoomModel room;
    room.early = typicalEarlyPart(estimateAt(estimate.room, 700).t30Seconds.value);

    ChannelModel channel;
    channel.reflections.push_back({.added = true});
    for (size_t band = 0; band < numBandsAt(room.sampleRate); ++band)
    {
        const auto hz = std::max(bandCentreHz(band), 1.0);
        channel.bands.push_back(estimatedBand(estimateAt(estimate.room, hz)));
        if (estimate.coherence)
            room.coherence.push_back(
                {{0, {static_cast<float>(coherenceAt(*estimate.coherence, hz))}}});
    }
    room.layout = estimate.coherence ? Layout::stereo : Layout::mono;
    room.channels.assign(estimate.coherence ? 2 : 1, channel);
    return room;
}
} // namespace tailfit
