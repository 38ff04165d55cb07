#include "Space/ArrayRoom.h"

#include "Dsp/Error.h"
#include "Dsp/Random.h"
#include "Space/ArrayCovariance.h"
#include "Space/Channels.h"
#include "Space/Directions.h"
#include "Space/Incidence.h"

namespace tailfit
{
namespace
{
constexpr double nearestSourceMetres = 0.01;

/** These streams of a seed are beyond those of the noise and of the modes' phases. */
constexpr uint64_t reflectionDirectionStream = 1 << 24, modeDirectionStream = 2 << 24;

/** Directions of which each is uniform over the sphere, and any short run is evenly spread. This is
    the additive sequence of the plastic number, from a random start. */
class SpreadDirections
{
public:
    explicit SpreadDirections(Random& random) : turns(random.uniform()), height(random.uniform()) {}

    Vector3 next()
    {
        constexpr double plasticNumber = 1.324717957244746;
        turns += 1 / plasticNumber;
        height += 1 / square(plasticNumber);

        const auto y = 2 * (height - std::floor(height)) - 1;
        const auto around = std::polar(std::sqrt(1 - y * y), twoPi * turns);
        return {around.real(), y, around.imag()};
    }

private:
    double turns, height;
};

/** Without a source at a known place, only the positions relative to each other mean anything. */
Pickup centredPickup(Pickup pickup)
{
    const auto given = sensorsOf(pickup.layout);
    std::vector sensors(given.begin(), given.end());
    for (auto& sensor : sensors)
        for (const auto& other : given)
            sensor.position =
                sensor.position - other.position * (1 / static_cast<double>(given.size()));
    pickup.layout = Layout(Sensors{{sensors}});
    return pickup;
}

/** Returns how a wave reaches each sensor, if it reaches the centre at a time and from a direction.
 */
std::vector<SensorArrival> planeWave(const SensorArray& array, const Vector3& direction,
                                     double seconds)
{
    const auto gains = array.gains(direction);
    std::vector<SensorArrival> wave;
    wave.reserve(array.size());
    for (size_t sensor = 0; sensor < array.size(); ++sensor)
        wave.push_back(
            {seconds - dot(direction, array.position(sensor)) / speedOfSound, gains[sensor]});
    return wave;
}

/** The same for a wave from a point, relative to the centre. */
std::vector<SensorArrival> sphericalWave(const SensorArray& array, const Vector3& source,
                                         double seconds)
{
    const auto centreMetres = lengthOf(source);
    std::vector<SensorArrival> wave;
    wave.reserve(array.size());
    for (size_t sensor = 0; sensor < array.size(); ++sensor)
    {
        const auto path = source - array.position(sensor);
        const auto metres = lengthOf(path);
        if (metres < nearestSourceMetres)
            throw Error("microphone " + std::to_string(sensor + 1) +
                        " is within 1 cm of the source");
        wave.push_back({seconds + (metres - centreMetres) / speedOfSound,
                        array.microphoneGain(sensor, directionOf(path)) * centreMetres / metres});
    }
    return wave;
}

void addArrivals(ArrayRoom& room, Wavefronts wavefronts, Random random)
{
    SpreadDirections diffuse(random);
    const auto& centre = room.centre;
    const auto& array = room.array;
    const auto waveOf = [&](const Vector3& direction, double seconds)
    {
        const auto metres = speedOfSound * (centre.early.flightSeconds + seconds);
        return wavefronts == Wavefronts::plane ? planeWave(array, direction, seconds)
                                               : sphericalWave(array, direction * metres, seconds);
    };

    const auto& reflections = centre.channels.front().reflections;
    for (const auto& onset : waveOf(arrivalDirection(centre, 0, 0, 1), 0))
        room.onsetSeconds.push_back(onset.seconds);
    room.arrivals.resize(array.size());
    for (size_t i = 0; i < reflections.size(); ++i)
    {
        const auto isDiffuse =
            i > 0 && i >= centre.field.arrivals.size() && isInTail(reflections[i]);
        const auto wave = waveOf(isDiffuse ? diffuse.next() : arrivalDirection(centre, i, 0, 1),
                                 reflections[i].seconds);
        for (size_t sensor = 0; sensor < array.size(); ++sensor)
        {
            // A plane wave could bring a reflection before the direct sound, which no real path
            // does. It then keeps the lag that it has at the centre.
            auto& heard = room.arrivals[sensor];
            heard.push_back(wave[sensor]);
            if (heard.back().seconds < heard.front().seconds - 1e-9)
                heard.back().seconds =
                    heard.front().seconds + reflections[i].seconds - reflections.front().seconds;
            if (!isVisible(i, array.position(sensor), centre.field))
                heard.back().gain = 0;
        }
    }
}

/** Each mode is a plane wave with a direction and a phase of its own. With the measured phases,
    close modes would interfere alike in every draw, and bias the coherence. */
void addModes(ArrayRoom& room, Random random)
{
    SpreadDirections directions(random);
    auto modes = room.centre.channels.front().modes;
    std::ranges::stable_sort(modes, {}, &Mode::hz);
    for (const auto& mode : modes)
    {
        const auto wave = planeWave(room.array, directions.next(), 0);
        const auto phase = random.uniform(0, twoPi);
        for (size_t sensor = 0; sensor < wave.size(); ++sensor)
        {
            const auto [seconds, gain] = wave[sensor];
            room.diffuse.channels[sensor].modes.push_back(
                {mode.hz, mode.t60Seconds, mode.amplitude * std::abs(gain),
                 phase - twoPi * mode.hz * seconds + (gain < 0 ? pi : 0)});
        }
    }
}

void addBands(ArrayRoom& room)
{
    const auto& omni = room.centre.channels.front();
    const ArrayCovariance tail(room.array, room.centre.field);
    for (size_t sensor = 0; sensor < room.array.size(); ++sensor)
    {
        auto& channel = room.diffuse.channels.emplace_back(
            ChannelModel{.bands = omni.bands, .colour = omni.colour, .echoes = omni.echoes});
        for (size_t b = 0; b < channel.bands.size(); ++b)
        {
            tail.applyTo(channel.bands[b], sensor, octaveOfBand(b));
            channel.bands[b].onsetEnergy *= tail.relativeOnsetPower(sensor, octaveOfBand(b));
        }
    }
    for (size_t b = 0; b < omni.bands.size() && room.array.size() > 1; ++b)
        room.diffuse.coherence.push_back(tail.coherence(b));
}
} // namespace

RoomModel roomAtCentre(const RoomModel& room)
{
    auto omni = omnidirectionalChannel(room);
    omni.octaves.clear();
    separateDirect(omni);
    flattenAddedDirect(omni);
    return {room.sampleRate, Layout::mono, {std::move(omni)}, room.early, {}, room.field};
}

ArrayRoom roomAtArray(RoomModel centre, const Pickup& pickup, Wavefronts wavefronts,
                      double sampleRate, uint64_t seed)
{
    const auto rate = std::min(centre.sampleRate, sampleRate);
    auto& bands = centre.channels.front().bands;
    bands.resize(numBandsAt(rate));

    ArrayRoom room{std::move(centre),
                   SensorArray(wavefronts == Wavefronts::plane ? centredPickup(pickup) : pickup)};
    room.diffuse = {rate, pickup.layout, {}, room.centre.early};
    addArrivals(room, wavefronts, Random(seed, reflectionDirectionStream));
    addBands(room);
    addModes(room, Random(seed, modeDirectionStream));
    return room;
}
} // namespace tailfit
