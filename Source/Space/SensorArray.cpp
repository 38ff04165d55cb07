#include "Space/SensorArray.h"

#include "Dsp/Maths.h"
#include "Space/Directions.h"
#include "Space/Harmonics.h"

namespace tailfit
{
namespace
{
/** Returns each speaker's direction scaled by the sharpness of panning, or nothing for an LFE. */
std::vector<std::optional<Vector3>> panningVectors(const Speakers& layout)
{
    // One pair has to cover the whole sphere, so it pans along the left-right axis.
    const auto speakers = layout.channels.view();
    const auto isOnePair = speakers.size() == 2 && mirroredPairsOf(Layout(layout)).size() == 1;

    std::vector<std::optional<Vector3>> vectors;
    for (const auto& [role, azimuth, elevation] : speakers)
        if (role == SpeakerRole::lfe)
            vectors.emplace_back();
        else if (isOnePair)
            vectors.emplace_back(Vector3{0, std::copysign(layout.panSharpness, azimuth), 0});
        else
            vectors.emplace_back(directionAt(azimuth, elevation) * layout.panSharpness);
    return vectors;
}
} // namespace

SensorArray::SensorArray(const Pickup& pickupToUse) : pickup(pickupToUse)
{
    if (pickup.layout == Layout::trueStereo)
        pickup.layout = Layout::stereo;
    positions.resize(numChannelsOf(pickup.layout));

    const auto& pair = pickup.microphones;
    if (pickup.layout == Layout::mono)
        microphones = {{{1, 0, 0}, pair ? pair->pattern : 0}};
    else if (pickup.layout == Layout::stereo && pair)
    {
        for (const auto side : {0.5, -0.5})
            microphones.push_back(
                {directionAt(side * pair->angleDegrees), pair->pattern, pair->gain});
        positions = {{0, 0.5 * pair->spacingMetres, 0}, {0, -0.5 * pair->spacingMetres, 0}};
    }
    else if (const auto* layout = pickup.layout.as<Speakers>())
        speakers = panningVectors(*layout);

    for (const auto& sensor : sensorsOf(pickup.layout))
    {
        positions[microphones.size()] = tilted(sensor.position, pickup.tiltDegrees);
        microphones.push_back({directionAt(sensor.azimuthDegrees), sensor.pattern});
    }
    for (auto& microphone : microphones)
        microphone.axisInRoom =
            turned(tilted(microphone.axis, pickup.tiltDegrees), pickup.turnDegrees);
}

bool SensorArray::isSpaced() const
{
    return std::ranges::any_of(positions, [](const Vector3& at) { return at != Vector3{}; });
}

bool SensorArray::isFirstOrder() const
{
    if (const auto* field = pickup.layout.as<Ambisonics>())
        return field->order == 1;
    return !isSpeakers() && !isSpaced();
}

std::vector<double> SensorArray::gains(const Vector3& direction) const
{
    return gainsInArrayFrame(turned(direction, -pickup.turnDegrees));
}

std::vector<double> SensorArray::gainsInArrayFrame(const Vector3& direction) const
{
    const auto seen = pickup.tiltDegrees == 0 ? direction : tilted(direction, -pickup.tiltDegrees);
    if (isSpeakers())
        return speakerGains(seen);
    if (isAmbisonic(pickup.layout))
        return encodingGains(pickup.layout, seen);

    std::vector<double> result;
    result.reserve(size());
    for (const auto& microphone : microphones)
        result.push_back(microphone.gain *
                         std::lerp(1.0, dot(seen, microphone.axis), microphone.pattern));
    return result;
}

double SensorArray::microphoneGain(size_t sensor, const Vector3& direction) const
{
    const auto& microphone = microphones[sensor];
    return microphone.gain * (1 + microphone.pattern * (dot(direction, microphone.axisInRoom) - 1));
}

/** Pans with constant power. The mean power over the speakers is 1. */
std::vector<double> SensorArray::speakerGains(const Vector3& direction) const
{
    std::vector<double> result(size());
    double total = 0, count = 0;
    for (size_t i = 0; i < size(); ++i)
        if (speakers[i])
        {
            total += result[i] = std::exp(dot(direction, *speakers[i]));
            count += 1;
        }
    for (auto& gain : result)
        gain = count > 0 ? std::sqrt(gain * count / total) : 0;
    return result;
}

std::array<double, 4> SensorArray::weights(size_t sensor, const Layout& ambisonicLayout) const
{
    const auto pressure = (gains({1, 0, 0})[sensor] + gains({-1, 0, 0})[sensor]) / 2;
    const std::array byHarmonic{pressure, gains({0, 1, 0})[sensor] - pressure,
                                gains({0, 0, 1})[sensor] - pressure,
                                gains({1, 0, 0})[sensor] - pressure};

    std::array<double, 4> result{};
    for (size_t acn = 0; acn < result.size(); ++acn)
    {
        const auto [channel, gain] = harmonicChannel(ambisonicLayout, acn);
        result[channel] = byHarmonic[acn] / gain;
    }
    return result;
}

Vector3 SensorArray::position(size_t sensor) const
{
    return turned(positions[sensor], pickup.turnDegrees);
}
} // namespace tailfit
