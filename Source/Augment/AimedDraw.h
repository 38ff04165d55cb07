#pragma once

#include "Augment/RoomVariation.h"
#include "Playback/Render.h"

namespace tailfit
{
/** Returns the parts of a new room whose first channel meets the aim, and which Analysis reads
    rightly. Unless its T30 is to be corrected, that is left as it comes, which keeps the
    prototype's own in each band. */
ResponseParts drawAimed(const RoomPrototype& prototype, const RoomAim& aim, bool correctsT30,
                        const Layout& layout, Random& random, const Progress& progress);
} // namespace tailfit
