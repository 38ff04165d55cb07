#include "Design/Designer.h"

#include "Design/DesignImages.h"
#include "Design/RoomLosses.h"
#include "Dsp/Maths.h"
#include "Space/Directions.h"

namespace tailfit
{
namespace
{
/** The boundaries between the slow, middle and fast slopes, as fractions of the range of log decay
    rates. */
constexpr double slowSlopeBoundary = 0.25;
constexpr double fastSlopeBoundary = 0.6;

/** The default source and listener positions, as fractions of the room's size, and the greatest
    default height. They lie off the room's planes of symmetry, where reflections would coincide. */
constexpr double defaultSourceX = 0.76;
constexpr double defaultListenerX = 0.33;
constexpr double defaultPositionY = 0.44;
constexpr double defaultPositionZ = 0.57;
constexpr double earHeightMetres = 1.6;

/** Returns the power of the source's directivity pattern, averaged over all directions. */
double meanSourcePower(const RoomDesign& design)
{
    return square(1 - design.sourcePattern) + square(design.sourcePattern) / 3;
}

/** Groups the decay rates of plane waves from all directions into up to three slopes, preserving
    their total power and energy. */
std::vector<Slope> specularSlopes(const RoomDesign& design, const RoomLosses& losses, double power)
{
    const auto& grid = sphereGrid();
    const auto walls = losses.wallsPerSecond(design.size);
    std::vector<double> rates;
    rates.reserve(SphereGrid::size);
    for (const auto& direction : grid.directions)
        rates.push_back(std::max(std::lerp(valueAt(walls, direction) + losses.airPerSecond,
                                           losses.eyringPerSecond, design.diffusion),
                                 sixtyDecibels / longestDesignSeconds));

    const auto [slowest, fastest] = std::minmax_element(rates.begin(), rates.end());
    const auto range = std::log(*fastest / *slowest) + 1e-9;
    std::array<double, 3> shares{}, energies{};
    for (size_t d = 0; d < rates.size(); ++d)
    {
        const auto along = std::log(rates[d] / *slowest) / range;
        const size_t pool = along < slowSlopeBoundary ? 0 : along < fastSlopeBoundary ? 1 : 2;
        shares[pool] += grid.weights[d];
        energies[pool] += grid.weights[d] / rates[d];
    }

    std::vector<Slope> slopes;
    for (size_t pool = 3; pool-- > 0;)
        if (shares[pool] > 0)
            slopes.push_back(
                {power * shares[pool],
                 std::min(sixtyDecibels * energies[pool] / shares[pool], longestDesignSeconds)});
    return slopes;
}

BandDecay designBand(const RoomDesign& design, double hz)
{
    // This is Leglaive, Badeau and Richard 2016, eq. 12 and 13, multiplied by (4 pi)^2 because the
    // direct sound here has a gain of 1 / r.
    const RoomLosses losses(design, hz);
    const auto rate = losses.eyringPerSecond;
    const auto kept =
        std::max(std::exp(-rate / reflectionsPerSecond(design.size)), 1 - maxAbsorption);
    const auto energy =
        16 * pi * kept / ((1 - kept) * areaOf(design.size)) * meanSourcePower(design);

    if (design.t60Seconds || design.diffusion == 1)
        return {{{energy * rate, sixtyDecibels / rate}}};
    return {specularSlopes(design, losses, energy * rate)};
}

DirectionalDecay designDirections(const RoomDesign& design, double hz)
{
    DirectionalDecay decay;
    decay.decayDbPerSecond = RoomLosses(design, hz).wallsPerSecond(design.size);

    // At the onset, every wave has already decayed for the direct sound's time of flight.
    const auto flightSeconds = lengthOf(sourceOf(design) - listenerOf(design)) / speedOfSound;
    for (size_t term = 0; term < decay.levelDb.size(); ++term)
    {
        decay.decayDbPerSecond[term] *= dbPerPowerNeper;
        decay.levelDb[term] = -decay.decayDbPerSecond[term] * flightSeconds;
    }

    // Mirroring gives the image sources eight equally common orientations. This adds their mean
    // directivity, to first order.
    const auto axis = componentsOf(sourceAxis(design));
    for (size_t i = 0; i < 3; ++i)
        decay.levelDb[3 + i] =
            dbPerPowerNeper * square(design.sourcePattern * axis[i]) / meanSourcePower(design);

    decay.spanSeconds = designBand(design, hz).slopes.back().t60Seconds;
    return decay;
}
} // namespace

// The default positions are off centre, so that reflections from opposite walls do not coincide.
Vector3 sourceOf(const RoomDesign& design)
{
    const auto& size = design.size;
    return design.source.value_or(Vector3{defaultSourceX * size.x, defaultPositionY * size.y,
                                          std::min(earHeightMetres, defaultPositionZ * size.z)});
}

Vector3 listenerOf(const RoomDesign& design)
{
    const auto& size = design.size;
    return design.listener.value_or(Vector3{defaultListenerX * size.x, defaultPositionY * size.y,
                                            std::min(earHeightMetres, defaultPositionZ * size.z)});
}

double eyringSecondsAt(const RoomDesign& design, double hz)
{
    return sixtyDecibels / RoomLosses(design, hz).eyringPerSecond;
}

Room designRoom(const RoomDesign& design)
{
    checkDesign(design);

    RoomModel room;
    room.field.obstruction = design.obstruction;

    auto& channel = room.channels.emplace_back();
    for (size_t band = 0; band < numBandsAt(room.sampleRate); ++band)
        channel.bands.push_back(designBand(design, bandCentreHz(band)));
    for (size_t octave = 0; octave < numOctaves && !design.t60Seconds; ++octave)
        room.field.octaves.push_back(designDirections(design, octaveCentreHz(octave)));
    designEarlyPart(design, room);
    return modelledRoom("Room " + describeSize(design.size), {std::move(room)}, Designed{design});
}
} // namespace tailfit
