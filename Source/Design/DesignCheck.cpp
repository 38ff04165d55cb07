#include "Design/DesignCheck.h"

#include "Design/Designer.h"
#include "Design/Materials.h"
#include "Design/RoomLosses.h"
#include "Dsp/Error.h"
#include "Dsp/Maths.h"
#include "Space/Directions.h"

#include <fmt/format.h>

namespace tailfit
{
namespace
{
void checkInside(const std::string& who, const Vector3& place, const Vector3& size)
{
    for (size_t axis = 0; axis < 3; ++axis)
        if (const auto at = componentsOf(place)[axis]; !(at > 0 && at < componentsOf(size)[axis]))
            throw Error(fmt::format("the {} is outside the room: {} = {:.4g} m in a room of {}",
                                    who, "xyz"[axis], at, describeSize(size)));
}
} // namespace

void checkDesignRange(const std::string& what, double value, double least, double most,
                      const std::string& unit)
{
    if (!(value >= least && value <= most))
        throw Error(fmt::format("{} must be from {:.4g} to {:.4g}{}, not {:.4g}", what, least, most,
                                unit, value));
}

std::string describeSize(const Vector3& size)
{
    return fmt::format("{:.4g} x {:.4g} x {:.4g} m", size.x, size.y, size.z);
}

void checkDesign(const RoomDesign& design)
{
    checkDesignRange("the length in the room's size", design.size.x, 1, 500, " m");
    checkDesignRange("the width in the room's size", design.size.y, 1, 500, " m");
    checkDesignRange("the height in the room's size", design.size.z, 1, 500, " m");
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
            sixtyDecibels / (-std::log1p(-maxAbsorption) * reflectionsPerSecond(design.size));
        if (*design.t60Seconds < shortest)
            throw Error(fmt::format("no walls give a room of {} a T60 below {:.4g} s",
                                    describeSize(design.size), shortest));
    }
}
} // namespace tailfit
