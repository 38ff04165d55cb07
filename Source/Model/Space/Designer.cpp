#include "Model/Space/Designer.h"

#include "Dsp/Error.h"
#include "Dsp/Random.h"
#include "Model/Space/Directions.h"
#include "Model/Space/Materials.h"

#include <locale>
#include <sstream>
#include <tuple>

namespace tailfit
{
namespace
{
constexpr double longestDesignSeconds = 60;
constexpr double mostAbsorption = 0.99;
constexpr double dbPerNeper = 10 / std::numbers::ln10; // Of power.

/** Later images are left to the Poisson process. */
constexpr size_t numGeometricImages = 32;

/** A target T60 holds up to the top of the 4 kHz octave. Air shortens it only above. */
constexpr double targetHoldsToHz = 5700;

using Triple = std::array<double, 3>;

Triple tripleOf(const Vector3& v)
{
    return {v.x, v.y, v.z};
}

std::string designNumber(double value)
{
    std::ostringstream text;
    text.imbue(std::locale::classic());
    text.precision(4);
    text << value;
    return text.str();
}

std::string designSize(const Vector3& size)
{
    return designNumber(size.x) + " x " + designNumber(size.y) + " x " + designNumber(size.z) +
           " m";
}

void checkDesignRange(const std::string& what, double value, double least, double most,
                      const std::string& unit = "")
{
    if (!(value >= least && value <= most))
        throw Error(what + " must be from " + designNumber(least) + " to " + designNumber(most) +
                    unit + ", not " + designNumber(value));
}

void checkInside(const std::string& who, const Vector3& place, const Vector3& size)
{
    for (size_t axis = 0; axis < 3; ++axis)
        if (const auto at = tripleOf(place)[axis]; !(at > 0 && at < tripleOf(size)[axis]))
            throw Error("the " + who + " is outside the room: " + "xyz"[axis] + " = " +
                        designNumber(at) + " m in a room of " + designSize(size));
}

double volumeOf(const Vector3& size)
{
    return size.x * size.y * size.z;
}

double areaOf(const Vector3& size)
{
    return 2 * (size.x * size.y + size.x * size.z + size.y * size.z);
}

double bouncesPerSecond(const Vector3& size)
{
    return speedOfSound * areaOf(size) / (4 * volumeOf(size));
}

/** What a room loses at one frequency, in nepers of power. */
struct Losses
{
    /** At one reflection: for each axis, the wall at 0 and the wall opposite. */
    std::array<std::array<double, 2>, 3> walls{};
    double airPerSecond = 0;
    double eyringPerSecond = 0;

    Losses(const RoomDesign& design, double hz)
    {
        const auto air = [&](double atHz)
        {
            return !design.airAbsorbs
                       ? 0
                       : speedOfSound / dbPerNeper *
                             airDbPerMetre(atHz, design.temperatureCelsius, design.humidityPercent);
        };
        const auto bounces = bouncesPerSecond(design.size);

        if (design.t60Seconds) // Leglaive, Badeau and Richard 2016, eq. 13.
        {
            const auto each = sixtyDecibels / *design.t60Seconds / bounces;
            walls.fill({each, each});
            airPerSecond = std::max(air(hz) - air(targetHoldsToHz), 0.0);
            eyringPerSecond = each * bounces + airPerSecond;
            return;
        }

        constexpr std::array<std::array<size_t, 2>, 3> surfaces{{{3, 2}, {5, 4}, {0, 1}}};
        double absorbingArea = 0;
        for (size_t axis = 0; axis < 3; ++axis)
            for (size_t side = 0; side < 2; ++side)
            {
                const auto& material = findMaterial(design.materials[surfaces[axis][side]]);
                const auto absorption = std::min(material.absorptionAt(hz), mostAbsorption);
                walls[axis][side] = -std::log1p(-absorption);
                absorbingArea += absorption * volumeOf(design.size) / tripleOf(design.size)[axis];
            }

        airPerSecond = air(hz);
        eyringPerSecond =
            std::max(airPerSecond - bounces * std::log1p(-absorbingArea / areaOf(design.size)),
                     sixtyDecibels / longestDesignSeconds);
    }

    /** A wave along u meets an axis's two walls c |u| / (2 L) times a second each: the reflection
        cone of Badeau 2019, section IV. */
    DirectionFunction wallsPerSecond(const Vector3& size) const
    {
        DirectionFunction rate{};
        for (size_t axis = 0; axis < 3; ++axis)
            rate[9 + axis] =
                speedOfSound * (walls[axis][0] + walls[axis][1]) / (2 * tripleOf(size)[axis]);
        return rate;
    }
};

Vector3 sourceAxis(const RoomDesign& design)
{
    return turned(directionOf(listenerOf(design) - sourceOf(design)), design.sourceTurnDegrees);
}

double meanSourcePower(const RoomDesign& design)
{
    return square(1 - design.sourcePattern) + square(design.sourcePattern) / 3;
}

/** The plane waves' decays, pooled into three slopes that keep their power and their energy. */
std::vector<Slope> lingeringSlopes(const RoomDesign& design, const Losses& losses, double power)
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
    Triple shares{}, energies{};
    for (size_t d = 0; d < rates.size(); ++d)
    {
        const auto along = std::log(rates[d] / *slowest) / range;
        const size_t pool = along < 0.25 ? 0 : along < 0.6 ? 1 : 2;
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
    // Leglaive's eq. 12 and 13, times (4 pi)^2 since the direct sound here is 1 / r.
    const Losses losses(design, hz);
    const auto rate = losses.eyringPerSecond;
    const auto kept = std::max(std::exp(-rate / bouncesPerSecond(design.size)), 1 - mostAbsorption);
    const auto energy =
        16 * pi * kept / ((1 - kept) * areaOf(design.size)) * meanSourcePower(design);

    if (design.t60Seconds || design.diffusion == 1)
        return {{{energy * rate, sixtyDecibels / rate}}};
    return {lingeringSlopes(design, losses, energy * rate)};
}

DirectionalDecay designDirections(const RoomDesign& design, double hz)
{
    DirectionalDecay decay;
    decay.decayDbPerSecond = Losses(design, hz).wallsPerSecond(design.size);
    for (auto& rate : decay.decayDbPerSecond)
        rate *= dbPerNeper;

    // The images face eight ways equally often. This is their mean pattern, to first order.
    const auto axis = tripleOf(sourceAxis(design));
    for (size_t i = 0; i < 3; ++i)
        decay.levelDb[3 + i] =
            dbPerNeper * square(design.sourcePattern * axis[i]) / meanSourcePower(design);

    decay.spanSeconds = designBand(design, hz).slopes.back().t60Seconds;
    return decay;
}

struct GeometricImage
{
    /** How many rooms away it is along each axis. */
    std::array<int, 3> cell;
    Vector3 fromListener;
    double metres;
};

/** The nearest images, the source itself first. */
std::vector<GeometricImage> nearestImages(const RoomDesign& design, size_t count)
{
    const auto size = tripleOf(design.size), source = tripleOf(sourceOf(design));
    const auto listener = listenerOf(design);
    const auto place = [&](size_t axis, int cell)
    { return cell * size[axis] + (cell % 2 == 0 ? source[axis] : size[axis] - source[axis]); };

    // Along the shortest side alone there are this many within reach.
    const auto reachMetres = static_cast<double>(count + 2) / 2 * std::ranges::min(size);
    const auto cells = [&](size_t axis) { return 1 + static_cast<int>(reachMetres / size[axis]); };

    std::vector<GeometricImage> images;
    for (auto i = -cells(0); i <= cells(0); ++i)
        for (auto j = -cells(1); j <= cells(1); ++j)
            for (auto k = -cells(2); k <= cells(2); ++k)
            {
                const auto offset = Vector3{place(0, i), place(1, j), place(2, k)} - listener;
                images.push_back({{i, j, k}, offset, lengthOf(offset)});
            }

    std::partial_sort(images.begin(), images.begin() + static_cast<ptrdiff_t>(count), images.end(),
                      [](const GeometricImage& a, const GeometricImage& b)
                      { return std::tie(a.metres, a.cell) < std::tie(b.metres, b.cell); });
    images.resize(count);
    return images;
}

Reflection reflectionOf(const GeometricImage& image, const RoomDesign& design,
                        std::span<const Losses> octaves, double fade)
{
    const auto axis = tripleOf(sourceAxis(design));
    const auto leaving = tripleOf(image.fromListener * (-1 / image.metres));
    double cosine = 0;
    for (size_t i = 0; i < 3; ++i)
        cosine += (image.cell[i] % 2 == 0 ? axis[i] : -axis[i]) * leaving[i];
    const auto gain = std::lerp(1.0, cosine, design.sourcePattern) * fade / image.metres;

    Reflection reflection{.inverted = gain < 0, .added = true};
    for (size_t octave = 0; octave < numOctaves; ++octave)
    {
        auto loss = octaves[octave].airPerSecond * image.metres / speedOfSound;
        for (size_t i = 0; i < 3; ++i)
        {
            const auto bounces = std::abs(image.cell[i]);
            const auto atFarWall = (bounces + (image.cell[i] > 0 ? 1 : 0)) / 2;
            const auto& walls = octaves[octave].walls[i];
            loss += atFarWall * walls[1] + (bounces - atFarWall) * walls[0];
        }
        reflection.gainsDb[octave] =
            static_cast<float>(std::max(gainToDb(gain) - dbPerNeper * loss, -200.0));
    }
    return reflection;
}

/** The geometric images fade out as the bands fade in, with equal power. */
void designEarlyPart(const RoomDesign& design, RoomModel& room)
{
    const auto images = nearestImages(design, numGeometricImages + 1);
    const auto secondsOf = [&](const GeometricImage& image)
    { return (image.metres - images.front().metres) / speedOfSound; };

    auto& early = room.early;
    const auto volume = volumeOf(design.size);
    early.imageRate = 4 * pi * std::pow(speedOfSound, 3) / volume;
    early.flightSeconds = images.front().metres / speedOfSound;
    early.mixingSeconds = std::min(0.002 * std::sqrt(volume), 1.0); // Leglaive's eq. 1.
    early.riseEndSeconds = std::min(secondsOf(images.back()), early.mixingSeconds);
    early.riseStartSeconds = early.riseEndSeconds / 2;

    std::vector<Losses> octaves;
    octaves.reserve(numOctaves);
    for (size_t octave = 0; octave < numOctaves; ++octave)
        octaves.emplace_back(design, octaveCentreHz(octave));

    Random random(0);
    for (const auto& image : images)
    {
        const auto seconds = secondsOf(image);
        const auto rise = sineRise(seconds, early.riseStartSeconds, early.riseEndSeconds);
        if (rise == 1 && seconds > 0)
            break;

        auto reflection = reflectionOf(image, design, octaves, std::sqrt(1 - rise * rise));
        reflection.seconds = seconds;

        // Dozens of pulses of one sign would add up to a boom that real walls' phases prevent.
        const auto [i, j, k] = image.cell;
        if (std::abs(i) + std::abs(j) + std::abs(k) > 1)
            reflection.inverted = random.below(2) == 0;

        room.channels.front().reflections.push_back(reflection);
        room.field.arrivals.push_back(directionOf(image.fromListener));
    }
}
} // namespace

// Both stand a little off the middle, where the reflections of opposite walls would coincide.
Vector3 sourceOf(const RoomDesign& design)
{
    const auto& size = design.size;
    return design.source.value_or(
        Vector3{0.76 * size.x, 0.44 * size.y, std::min(1.6, 0.57 * size.z)});
}

Vector3 listenerOf(const RoomDesign& design)
{
    const auto& size = design.size;
    return design.listener.value_or(
        Vector3{0.33 * size.x, 0.44 * size.y, std::min(1.6, 0.57 * size.z)});
}

void checkDesign(const RoomDesign& design)
{
    checkDesignRange("the room's size: its length", design.size.x, 1, 500, " m");
    checkDesignRange("the room's size: its width", design.size.y, 1, 500, " m");
    checkDesignRange("the room's size: its height", design.size.z, 1, 500, " m");
    checkDesignRange("the temperature", design.temperatureCelsius, -20, 50, " C");
    checkDesignRange("the humidity", design.humidityPercent, 10, 100, " %");
    checkDesignRange("the source pattern", design.sourcePattern, 0, 1);
    checkDesignRange("the source turn", design.sourceTurnDegrees, -360, 360, " degrees");
    checkDesignRange("the diffusion", design.diffusion, 0, 1);
    checkDesignRange("the obstruction", design.obstruction, 0, 0.9);

    checkInside("source", sourceOf(design), design.size);
    checkInside("listener", listenerOf(design), design.size);
    if (lengthOf(sourceOf(design) - listenerOf(design)) < 0.1)
        throw Error("the source and the listener must be at least 0.1 m apart");

    for (const auto& id : design.materials)
        findMaterial(id);

    if (design.t60Seconds)
    {
        checkDesignRange("T60", *design.t60Seconds, 0.05, longestDesignSeconds, " s");
        const auto shortest =
            sixtyDecibels / (-std::log1p(-mostAbsorption) * bouncesPerSecond(design.size));
        if (*design.t60Seconds < shortest)
            throw Error("no walls give a room of " + designSize(design.size) + " a T60 below " +
                        designNumber(shortest) + " s");
    }
}

double eyringSecondsAt(const RoomDesign& design, double hz)
{
    return sixtyDecibels / Losses(design, hz).eyringPerSecond;
}

RoomModel designRoom(const RoomDesign& design)
{
    checkDesign(design);

    RoomModel room;
    room.info = {.name = "Room " + designSize(design.size), .method = "design"};
    room.field.design = design;

    auto& channel = room.channels.emplace_back();
    for (size_t band = 0; band < numBandsAt(room.sampleRate); ++band)
        channel.bands.push_back(designBand(design, bandCentreHz(band)));
    for (size_t octave = 0; octave < numOctaves && !design.t60Seconds; ++octave)
        room.field.octaves.push_back(designDirections(design, octaveCentreHz(octave)));
    designEarlyPart(design, room);
    return room;
}
} // namespace tailfit
