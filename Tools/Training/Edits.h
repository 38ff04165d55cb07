#pragma once

#include "Training/Chance.h"

namespace tailfit::training
{
/** Adds a few sounds and silences that no room has heard: dropouts, dips, cuts, splices, sync pops,
    line-up tone and bleeps. It may add up to 6 s. If the take has no background noise yet, that
    will fill the holes, as an editor's room tone does. */
void addEdits(Samples& samples, Chance& chance);
} // namespace tailfit::training
