#pragma once

/* A reverberation plate, from the theory of thin plates. See docs/internals/designer.md.

       PlateDesign plate;
       plate.t60Seconds = 2;
       const auto room = designPlate(plate);
*/

#include "Model/Room.h"

#include <span>

namespace tailfit
{
/** Typical values at room temperature. */
struct Metal
{
    std::string_view id;
    double youngsModulusPascals, poissonRatio, kilogramsPerCubicMetre;
    double expansionPerKelvin, joulesPerKilogramKelvin, wattsPerMetreKelvin;
};

std::span<const Metal> metalTable();

struct PlateDesign
{
    /** Length and width, from 0.1 to 10 m, and thickness, from 0.00001 to 0.003 m. */
    Vector3 size{2, 1, 0.0005};

    /** An id from metalTable(). */
    std::string metal = "steel";

    /** The decay time at 500 Hz, to which a damping pad is set. If it is empty, there is no pad. */
    std::optional<double> t60Seconds;
};

/** Builds the model of a plate with one driver and two pickups. Throws Error for an impossible
    plate, or a decay time that no position of the pad gives. */
Room designPlate(const PlateDesign& design);
} // namespace tailfit
