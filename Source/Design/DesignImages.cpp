#include "Design/DesignImages.h"

#include "Design/Designer.h"
#include "Design/RoomLosses.h"
#include "Dsp/Random.h"
#include "Space/Directions.h"

#include <span>
#include <tuple>

namespace tailfit
{
namespace
{
/** This many image sources are computed from the geometry, and the Poisson process supplies later
    ones. More of them keep more of the room's own pattern, but each is stored in the preset and
    rendered in every draw. */
constexpr size_t numGeometricImages = 32;

struct GeometricImage
{
    /** The index of the mirrored room along each axis. The real room is at 0, 0, 0. */
    std::array<int, 3> cell;
    Vector3 fromListener;
    double metres;
};

/** Returns the nearest image sources in order of distance, starting with the real source. */
std::vector<GeometricImage> nearestImages(const RoomDesign& design, size_t count)
{
    const auto size = componentsOf(design.size), source = componentsOf(sourceOf(design));
    const auto listener = listenerOf(design);
    const auto place = [&](size_t axis, int cell)
    { return cell * size[axis] + (cell % 2 == 0 ? source[axis] : size[axis] - source[axis]); };

    // Each mirrored room holds one image, so a sphere of about this radius holds enough.
    constexpr double radiusStep = 1.15;
    auto radiusMetres =
        std::cbrt(static_cast<double>(count) * volumeOf(design.size) * 3 / (4 * pi));
    const auto cells = [&](size_t axis) { return 1 + static_cast<int>(radiusMetres / size[axis]); };

    std::vector<GeometricImage> images;
    while (images.size() < count)
    {
        images.clear();
        radiusMetres *= radiusStep;
        for (auto i = -cells(0); i <= cells(0); ++i)
            for (auto j = -cells(1); j <= cells(1); ++j)
                for (auto k = -cells(2); k <= cells(2); ++k)
                {
                    const auto offset = Vector3{place(0, i), place(1, j), place(2, k)} - listener;
                    if (dot(offset, offset) <= square(radiusMetres))
                        images.push_back({{i, j, k}, offset, lengthOf(offset)});
                }
    }

    std::partial_sort(images.begin(), images.begin() + static_cast<ptrdiff_t>(count), images.end(),
                      [](const GeometricImage& a, const GeometricImage& b)
                      { return std::tie(a.metres, a.cell) < std::tie(b.metres, b.cell); });
    images.resize(count);
    return images;
}

Reflection reflectionOf(const GeometricImage& image, const RoomDesign& design,
                        std::span<const RoomLosses> octaves, double fade)
{
    const auto axis = componentsOf(sourceAxis(design));
    const auto leaving = componentsOf(image.fromListener * (-1 / image.metres));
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
            static_cast<float>(std::max(gainToDb(gain) - dbPerPowerNeper * loss, -200.0));
    }
    return reflection;
}
} // namespace

Vector3 sourceAxis(const RoomDesign& design)
{
    return turned(directionOf(listenerOf(design) - sourceOf(design)), design.sourceTurnDegrees);
}

void designEarlyPart(const RoomDesign& design, RoomModel& room)
{
    const auto images = nearestImages(design, numGeometricImages + 1);
    const auto secondsOf = [&](const GeometricImage& image)
    { return (image.metres - images.front().metres) / speedOfSound; };

    auto& early = room.early;
    const auto volume = volumeOf(design.size);
    early.imageRate = imageRateOf(volume);
    early.flightSeconds = images.front().metres / speedOfSound;
    // The mixing time is from Leglaive, Badeau and Richard 2016, eq. 1.
    early.mixingSeconds = std::min(0.002 * std::sqrt(volume), 1.0);
    early.riseEndSeconds = std::min(secondsOf(images.back()), early.mixingSeconds);
    early.riseStartSeconds = early.riseEndSeconds / 2;

    std::vector<RoomLosses> octaves;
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

        // Dozens of pulses of the same sign would add up at low frequencies. The phase shifts of
        // real walls prevent that, so reflections above first order get random signs.
        const auto [i, j, k] = image.cell;
        if (std::abs(i) + std::abs(j) + std::abs(k) > 1)
            reflection.inverted = random.below(2) == 0;

        room.channels.front().reflections.push_back(reflection);
        room.field.arrivals.push_back(directionOf(image.fromListener));
    }
}
} // namespace tailfit
