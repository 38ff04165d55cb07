#pragma once

#include "Model/Controls.h"
#include "Model/RoomDesign.h"

namespace tailfit
{
// Readers of what a user types. They ignore the locale, and throw Error for text they cannot read.

/** "10x6.6x3" or "10,6.6,3", in metres: a size or a position. */
Vector3 parseMetres(std::string_view text);

/** One material for every surface; three for floor, ceiling and walls; six in the order of
    surfaceNames; or pairs such as "floor=carpet,walls=brick", after an optional one for all. */
void parseMaterials(std::string_view text, RoomDesign& design);

/** Sets the microphone controls from "room", "xy", "ortf", "blumlein", "spaced:METRES" or
    "pair:METRES,DEGREES,PATTERN". */
void parseMics(std::string_view text, Controls& controls);
} // namespace tailfit
