#include "Playback/Placement.h"

#include "Design/Materials.h"
#include "Edit/Edits.h"
#include "Model/DecayCurve.h"
#include "Playback/Grains.h"
#include "Playback/Levelling.h"
#include "Playback/Panning.h"
#include "Playback/Tone.h"
#include "Space/Channels.h"

namespace tailfit
{
namespace
{
/** The critical distance at a T60 of 1 s, and the power of T60 with which it grows. They follow
    from Sabine's formula, a source with a directivity factor of 2, and a typical room of
    1000 cubic metres times T60 to the power of 2.5. */
constexpr double criticalMetresAtOneSecond = 2.5, criticalDistanceExponent = 0.75;
constexpr double nearestEstimateMetres = 0.5, furthestEstimateMetres = 10;

/** An estimate is at most this many critical distances, which is about the length of the room. */
constexpr double furthestInCriticalDistances = 3.5;

/** The direct-to-reverberant ratio is read here, where the bands resolve the direct sound. */
constexpr double ratioLowHz = 900, ratioHighHz = 4500;

/** The time of flight is taken to be at most this share of T60, because a longer one would not fit
    in the room, and would change its decay time. */
constexpr double longestFlightShare = 1.0 / 12;

/** After this share of T60, or this time, the tail moves as a whole and keeps its level. */
constexpr double movedShareOfDecay = 0.25, longestMovedSeconds = 0.25;

/** A power of a first-order low-pass at this corner follows the air's absorption (ISO 9613-1) from
    2 to 16 kHz. The power is set at the second frequency. */
constexpr double airCornerHz = 20000, airMatchedHz = 8000;

/** Coming nearer gives back the highs that at most this much air took. More would raise the treble
    of a measurement's noise. */
constexpr double mostAirRemovedMetres = 10;

/** Each doubling of the distance lowers the start of the reverberation by this much against its
    tail. Up to 1.8 dB of that only offsets the tail's earlier arrival, and the rest is two
    just-noticeable differences of C50. */
constexpr double onsetDbPerDoubling = 4.5;

/** That change fades out over this share of T60, or this time. A longer fade would change T30, and
    so it is shorter still for a near source, whose start is raised. */
constexpr double onsetShareOfDecay = 0.1, longestOnsetSeconds = 0.08;

/** Returns the value for the room that is heard, which is a geometric mean during a morph. */
template <typename ValueOf>
double morphedValue(const ResponseRequest& request, ValueOf valueOf)
{
    const auto amount = request.morphAmount();
    const double first = valueOf(*request.room);
    return amount > 0 ? std::pow(first, 1 - amount) * std::pow(valueOf(*request.partner), amount)
                      : first;
}

double decaySecondsOrOne(const RoomModel& room, double hz)
{
    const auto seconds = decaySecondsAt(room, hz);
    return seconds > 0 ? seconds : 1;
}

/** Returns the shorter of the decay times that play in the middle and in the highs. */
double shortDecaySeconds(const ResponseRequest& request)
{
    const auto at = [&](double hz)
    {
        return decayFactorAt(request.controls, hz) *
               morphedValue(request,
                            [hz](const Room& room) { return decaySecondsOrOne(room.model(), hz); });
    };
    return std::min(at(1000), at(5000));
}

double reverberantOverDirect(const RoomModel& room)
{
    const auto& channel = room.channels[isAmbisonic(room.layout) ? 0 : strongestChannel(room)];
    double direct = 0, reverberant = 0;
    for (size_t b = 0; b < channel.bands.size(); ++b)
        if (bandCentreHz(b) > ratioLowHz && bandCentreHz(b) < ratioHighHz)
        {
            const auto& band = channel.bands[b];
            direct += band.onsetEnergy;
            if (hasAddedDirect(channel))
                direct += dbToPower(channel.reflections.front().gainsDb[octaveOfBand(b)]);
            reverberant += DecayCurve(band).totalEnergy() - band.onsetEnergy;
        }
    return std::max(reverberant, 0.0) / (direct + 1e-300);
}

/** Filters a signal as a longer or shorter path through the air would. */
void applyAir(Signal& signal, double extraMetres, const Room& room)
{
    const auto air = room.recipe() != nullptr ? *room.recipe() : RoomDesign();
    if (!air.airAbsorbs || signal.numSamples() == 0)
        return;

    const auto lossDb = std::max(extraMetres, -mostAirRemovedMetres) *
                        airDbPerMetre(airMatchedHz, air.temperatureCelsius, air.humidityPercent);
    const auto order = lossDb / powerToDb(1 + square(airMatchedHz / airCornerHz));
    applyTransfer(signal, [order](double hz)
                  { return std::pow(std::complex(1.0, std::min(hz / airCornerHz, 1.0)), -order); });
}

/** The path of an image source before and after a move, in seconds of flight. The source moves
    parallel to the reflecting surfaces, so the squares of all paths change by the same amount. */
struct ImagePaths
{
    double flightSeconds, movedFlightSeconds;

    double before(double secondsAfterOnset) const { return secondsAfterOnset + flightSeconds; }

    double after(double secondsAfterOnset) const
    {
        return std::sqrt(square(before(secondsAfterOnset)) - square(flightSeconds) +
                         square(movedFlightSeconds));
    }
};

void moveInDistance(ResponseParts& parts, const ResponseRequest& request, double t60)
{
    const double factor = request.controls[Control::distance];
    const auto metres = sourceMetres(request);
    const auto flight =
        std::min(metres / speedOfSound, longestFlightShare * t60 / std::max(factor, 1.0));
    const ImagePaths paths{flight, factor * flight};
    const auto endSeconds = std::min(movedShareOfDecay * t60, longestMovedSeconds);

    for (auto& channel : parts.direct.channels)
        for (auto& sample : channel)
            sample /= static_cast<float>(factor);
    applyAir(parts.direct, (factor - 1) * metres, *request.room);

    // Each reflection follows the inverse-distance law. Its path changes by less than the direct
    // sound's, so only that share of it goes through the air's filter.
    auto& signal = parts.reverberant.signal;
    const auto rate = signal.sampleRate;
    const Grains grains(signal, endSeconds);
    auto throughAir =
        Signal::silence(rate, signal.numChannels(),
                        std::min(toSamples(leadSeconds + endSeconds, rate), signal.numSamples()));
    for (size_t n = 0; n < throughAir.numSamples(); ++n)
    {
        const auto seconds = std::max(static_cast<double>(n) / rate - leadSeconds, 0.0);
        const auto before = paths.before(seconds), after = paths.after(seconds);
        const auto weight = 1 - square(sineRise(seconds, endSeconds / 2, endSeconds));
        const auto gain = std::lerp(1.0, before / after, weight);
        const auto share = weight * (1 + factor) * flight / (before + after);
        for (size_t c = 0; c < signal.numChannels(); ++c)
        {
            throughAir.channels[c][n] = static_cast<float>(gain * share) * signal.channels[c][n];
            signal.channels[c][n] *= static_cast<float>(gain * (1 - share));
        }
    }
    applyAir(throughAir, (factor - 1) * metres, *request.room);

    const auto delayAt = [&](double seconds)
    { return paths.after(seconds) - paths.movedFlightSeconds - seconds; };
    for (size_t c = 0; c < signal.numChannels(); ++c)
    {
        auto& samples = signal.channels[c];
        for (size_t n = 0; n < throughAir.numSamples(); ++n)
            samples[n] += throughAir.channels[c][n];
        samples.resize(samples.size() + toSamples(delayAt(endSeconds), rate));
        grains.move(samples, delayAt);
    }
    parts.mixingSeconds += delayAt(parts.mixingSeconds);
}

/** Each speaker has its own, so that the image holds. Ambisonic channels all have that of W. */
std::vector<double> loudnessByChannel(const Response& response)
{
    constexpr double silent = 1e-300;
    const auto& [rate, channels] = response.signal;
    std::vector<double> loudness;
    loudness.reserve(channels.size());
    for (const auto& channel : channels)
        loudness.push_back(isAmbisonic(response.layout) && !loudness.empty()
                               ? loudness.front()
                               : pinkLoudness({rate, {channel}}, Layout::mono) + silent);
    return loudness;
}

/** The share of the direct sound that is left to the dry sound, from 0 to 1. */
double dryShareOfDirect(const Controls& controls)
{
    return controls.isOn(Control::direct) ? std::max(1 - dbToGain(controls[Control::direct]), 0.0)
                                          : 1;
}

/** The image sources alone leave the clarity to the direct sound, which a mix mostly has off. So
    the reverberation itself gets a softer start when it is further. A bare draw stays physical. */
void setClarity(Response& reverberant, const ResponseRequest& request, double t60)
{
    const auto& controls = request.controls;
    const auto dryShare = dryShareOfDirect(controls);
    const auto share = request.room->distanceCues * (request.target.levelled ? 1 : dryShare);
    if (share == 0)
        return;

    auto& signal = reverberant.signal;
    const auto before = loudnessByChannel(reverberant);
    const auto onsetDb = -share * onsetDbPerDoubling * std::log2(controls[Control::distance]);
    const auto endSeconds = std::min(onsetShareOfDecay * t60, longestOnsetSeconds) *
                            std::sqrt(std::min(controls[Control::distance], 1.0f));
    const auto end = toSamples(leadSeconds + endSeconds, signal.sampleRate);
    for (size_t n = 0; n < std::min(end, signal.numSamples()); ++n)
    {
        const auto seconds = static_cast<double>(n) / signal.sampleRate - leadSeconds;
        const auto weight = 1 - square(sineRise(seconds, endSeconds / 3, endSeconds));
        const auto gain = static_cast<float>(dbToGain(weight * onsetDb));
        for (auto& channel : signal.channels)
            channel[n] *= gain;
    }

    // Where the dry sound stands in for the direct sound, it cannot fall with distance, so the room
    // rises instead. All of the inverse-distance law would move a mix by 12 dB, so this is half.
    const auto riseDb =
        request.room->distanceCues * dryShare * powerToDb(controls[Control::distance]);
    const auto after = loudnessByChannel(reverberant);
    for (size_t c = 0; c < signal.numChannels(); ++c)
        scaleGain(signal.channels[c], dbToGain(riseDb) * std::sqrt(before[c] / after[c]));
}
} // namespace

double sourceMetres(const Room& room)
{
    const auto& model = room.model();
    if (std::holds_alternative<Designed>(room.origin) && model.early.flightSeconds > 0)
        return model.early.flightSeconds * speedOfSound;

    const auto criticalMetres = criticalMetresAtOneSecond *
                                std::pow(decaySecondsOrOne(model, 1000), criticalDistanceExponent);
    const auto ratio =
        std::min(std::sqrt(reverberantOverDirect(model)), furthestInCriticalDistances);
    return std::clamp(criticalMetres * ratio, nearestEstimateMetres, furthestEstimateMetres);
}

double sourceMetres(const ResponseRequest& request)
{
    return request.controls[Control::size] *
           morphedValue(request, [](const Room& room) { return sourceMetres(room); });
}

bool canPan(Layout layout)
{
    return isAmbisonic(layout) || !mirroredPairsOf(layout).empty();
}

bool movesSource(const Controls& controls)
{
    return controls[Control::distance] != 1 || controls[Control::pan] != 0;
}

ResponseParts placeSource(ResponseParts parts, const ResponseRequest& request)
{
    const auto t60 = shortDecaySeconds(request);
    if (request.controls[Control::distance] != 1)
    {
        moveInDistance(parts, request, t60);
        setClarity(parts.reverberant, request, t60);
    }
    if (request.controls[Control::pan] != 0 && canPan(parts.reverberant.layout))
        panEarlyPart(parts, request.controls[Control::pan], t60);
    return parts;
}
} // namespace tailfit
