#pragma once

#include "Playback/Render.h"

namespace tailfit
{
// Some controls need another kind of draw as soon as they leave their rest: Size and Density cannot
// use early samples, for example. Over the first part of its travel, such a control crossfades from
// the draw at rest to its own, so that it has no step.

bool isInTransition(const ResponseRequest& request);

/** The same as render(), with those crossfades. */
ResponseParts renderWithTransitions(const ResponseRequest& request, PickupCache& cache,
                                    const Progress& progress);
} // namespace tailfit
