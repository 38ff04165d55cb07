#include "Space/Spatialise.h"

#include "Dsp/Error.h"
#include "Model/DecayCurve.h"
#include "Space/ArrayCovariance.h"
#include "Space/Channels.h"
#include "Space/Directions.h"
#include "Space/Incidence.h"
#include "Space/Rearrange.h"

namespace tailfit
{
namespace
{
/** A reflection is dropped if a sensor's gain for it is below this (-26 dB). A lower limit
    keeps fainter copies in every channel, which slows the draw. */
constexpr double minSensorGain = 0.05;

/** A microphone's calibration is followed up to 6 dB either way. A larger deviation is more
    likely a faulty channel. */
constexpr double minCalibrationRatio = 0.25;
constexpr double maxCalibrationRatio = 4.0;

/** The decay between the starts of coherence spans, for a pair and for a larger array. A smaller
    step holds the coherence in each part of the tail, and slows the draw. */
constexpr int pairSpanStepDb = 8;
constexpr int arraySpanStepDb = 20;

std::vector<Reflection> reflectionsAtSensor(const RoomModel& room, const ChannelModel& omni,
                                            const SensorArray& array, size_t channel,
                                            size_t numSources)
{
    const auto sensor = channel % array.size(), source = channel / array.size();
    const auto position = array.position(sensor);
    const auto directDirection = arrivalDirection(room, 0, source, numSources);
    auto earliest = dot(directDirection, position) / speedOfSound;
    for (size_t other = 0; other < array.size(); ++other)
        earliest = std::max(earliest, dot(directDirection, array.position(other)) / speedOfSound);

    std::vector<Reflection> received;
    for (size_t i = 0; i < omni.reflections.size(); ++i)
    {
        const auto direction = arrivalDirection(room, i, source, numSources);
        const auto gain = array.gains(direction)[sensor];
        if (i > 0 && (std::abs(gain) < minSensorGain || !isVisible(i, position, room.field)))
            continue;

        // Time zero remains the arrival of the direct sound at the nearest sensor.
        auto reflection = omni.reflections[i];
        reflection.seconds += earliest - dot(direction, position) / speedOfSound;
        reflection.seconds = std::max(reflection.seconds, i == 0 ? 0 : received.front().seconds);
        scaleGain(reflection, gain);
        received.push_back(reflection);
    }
    std::ranges::stable_sort(received, {}, &Reflection::seconds);
    return received;
}

/** Returns the modes at a sensor. Each is shifted in phase so that its correlation with the
    first sensor equals the band's coherence. */
std::vector<Mode> modesAtSensor(const ChannelModel& omni, const ArrayCovariance& tail,
                                size_t sensor)
{
    auto modes = omni.modes;
    for (auto& mode : modes)
    {
        size_t band = 0;
        while (bandCentreHz(band) + bandCentreHz(band + 1) < 2 * mode.hz)
            ++band;
        mode.amplitude *= std::sqrt(tail.relativeOnsetPower(sensor, octaveOfBand(band)));
        if (sensor > 0)
        {
            const double coherence = tail.coherence(band)[0].pairs[pairIndex(sensor, 0)].real();
            mode.phase += (sensor % 2 == 0 ? -1 : 1) * std::acos(std::clamp(coherence, -1.0, 1.0));
        }
    }
    return modes;
}

bool canMixMeasured(const Modelled& room, const SensorArray& array, size_t numSources)
{
    return isAmbisonic(room.model.layout) && array.isFirstOrder() && numSources == 1 &&
           !room.early.of(0).empty();
}

std::vector<float> mixedMeasured(const EarlySamples& early, std::span<const double, 4> weights)
{
    std::vector<float> mixed(early.of(0).size());
    for (size_t c = 0; c < weights.size(); ++c)
    {
        const auto samples = early.of(c);
        for (size_t n = 0; n < std::min(samples.size(), mixed.size()); ++n)
            mixed[n] += static_cast<float>(weights[c]) * samples[n];
    }
    return mixed;
}

/** In an ideal B-format signal, X, Y and Z together have the power of W, but real microphones
    deviate by a few decibels. This applies the measured ratio to first-order sensors, so that
    their tails match a mix of the measured channels. */
void applyMicrophoneCalibration(RoomModel& received, const RoomModel& room,
                                const SensorArray& array)
{
    for (size_t b = 0; b < room.channels.front().bands.size(); ++b)
    {
        std::array<double, 4> energies{};
        for (size_t acn = 0; acn < energies.size(); ++acn)
        {
            const auto [channel, gain] = harmonicChannel(room.layout, acn);
            const DecayCurve curve(room.channels.at(channel).bands.at(b));
            energies[acn] = curve.remaining(room.early.mixingSeconds) / square(gain) + 1e-100;
        }
        const auto excess = std::clamp((energies[1] + energies[2] + energies[3]) / energies[0],
                                       minCalibrationRatio, maxCalibrationRatio);

        for (size_t c = 0; c < received.channels.size(); ++c)
        {
            const auto [w, y, z, x] = array.weights(c % array.size(), Layout::ambix1);
            const auto velocity = (x * x + y * y + z * z) / 3;
            for (auto& slope : received.channels[c].bands[b].slopes)
                slope.power *= (w * w + excess * velocity) / (w * w + velocity);
        }
    }
}

/** Both sources of true stereo have the same coherence between outputs, and are independent of
    each other. */
void repeatForSecondSource(std::vector<CoherenceSpan>& spans)
{
    for (auto& span : spans)
    {
        span.pairs.resize(pairIndex(4, 0));
        span.pairs[pairIndex(3, 2)] = span.pairs[pairIndex(1, 0)];
    }
}

Modelled simulatePickup(const Pickup& pickup, Modelled modelled)
{
    const auto& room = modelled.model;
    const SensorArray array(pickup);
    const ArrayCovariance tail(array, room.field);
    const size_t numSources = pickup.layout == Layout::trueStereo ? 2 : 1;
    const auto mixesMeasured = canMixMeasured(modelled, array, numSources);

    auto omni = omnidirectionalChannel(room);
    omni.octaves.clear();
    if (!mixesMeasured)
        separateDirect(omni);
    const auto directGains = array.gains(arrivalDirection(room, 0, 0, 1));

    RoomModel result{room.sampleRate, pickup.layout, {}, room.early};
    std::vector<std::vector<float>> samples(numSources * array.size());
    for (size_t c = 0; c < numSources * array.size(); ++c)
    {
        const auto sensor = c % array.size();
        auto& channel = result.channels.emplace_back(ChannelModel{omni.bands});
        for (size_t b = 0; b < channel.bands.size(); ++b)
        {
            const auto octave = octaveOfBand(b);
            tail.applyTo(channel.bands[b], sensor, octave);
            channel.bands[b].onsetEnergy *= mixesMeasured ? square(directGains[sensor])
                                                          : tail.relativeOnsetPower(sensor, octave);
        }
        if (!(tail.relativeOnsetPower(sensor, 0) > 0))
            continue;

        channel.reflections = reflectionsAtSensor(room, omni, array, c, numSources);
        channel.echoes = omni.echoes;
        channel.modes = modesAtSensor(omni, tail, sensor);
        channel.colour = omni.colour;
        channel.directEndSeconds = omni.directEndSeconds;
        if (mixesMeasured)
            samples[c] = mixedMeasured(modelled.early, array.weights(sensor, room.layout));
    }

    if (isAmbisonic(room.layout) && array.isFirstOrder())
        applyMicrophoneCalibration(result, room, array);

    for (size_t b = 0; b < omni.bands.size() && array.size() > 1; ++b)
    {
        result.coherence.push_back(tail.coherence(b));

        // Each span needs a matrix square root, so a large array is split only between early and
        // late sound.
        splitCoherenceSpans(result.coherence.back(), omni.bands[b],
                            array.size() == 2 ? pairSpanStepDb : arraySpanStepDb);
        if (numSources == 2)
            repeatForSecondSource(result.coherence.back());
    }
    modelled.model = std::move(result);
    modelled.early.channels = std::move(samples);
    return modelled;
}
} // namespace

Pickup pickupFor(const Layout& layout, const Controls& controls)
{
    // The order is that of the control's choices: room, custom, XY, ORTF and Blumlein.
    const std::array<std::optional<MicrophonePair>, 5> pairs{
        std::nullopt,
        MicrophonePair{controls[Control::micSpacing], controls[Control::micAngle],
                       controls[Control::micPattern]},
        MicrophonePair{0, 90, 0.5}, MicrophonePair{0.17, 110, 0.5}, MicrophonePair{0, 90, 1}};
    return {layout, pairs.at(static_cast<size_t>(controls[Control::mics])),
            controls[Control::micTurn], controls[Control::micTilt]};
}

Pickup pickupIn(const Layout& roomLayout, Pickup pickup)
{
    const auto isPair = pickup.layout == Layout::stereo || pickup.layout == Layout::trueStereo;
    if (!isPair && pickup.layout != Layout::mono)
        pickup.microphones.reset();

    // Hypercardioids at this angle have no coherence in a diffuse field.
    if (isPair && !pickup.microphones && isAmbisonic(roomLayout))
        pickup.microphones = {.angleDegrees = 120, .pattern = 0.71, .gain = 2};

    if (!pickup.microphones && (pickup.layout == Layout::mono ||
                                (roomLayout != Layout::mono && !isAmbisonic(roomLayout) &&
                                 !isAmbisonic(pickup.layout) && !pickup.layout.as<Sensors>())))
        pickup.turnDegrees = pickup.tiltDegrees = 0;
    return pickup;
}

Modelled spatialise(Modelled room, const Pickup& wanted)
{
    if (room.model.channels.empty())
        throw Error("the room has no channels");
    if (wanted.layout == Layout::discrete)
        return room;

    const auto pickup = pickupIn(room.model.layout, wanted);
    if (!pickup.isPlain())
        return simulatePickup(pickup, std::move(room));
    if (pickup.layout == room.model.layout)
        return room;

    auto sources = channelSources(room.model.layout, pickup.layout);
    if (sources.empty() && pickup.layout == Layout::mono)
        sources = {{strongestChannel(room.model)}};
    return sources.empty() ? simulatePickup(pickup, std::move(room))
                           : rearrange(std::move(room), pickup.layout, sources);
}
} // namespace tailfit
