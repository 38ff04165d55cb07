#pragma once

#include "Synthesis/Arrivals.h"
#include "Synthesis/Draw.h"
#include "Synthesis/SynthesisContext.h"

namespace tailfit
{
// The steps that draw() and drawArray() share.

/** Draws all but the added reflections, at the rate that the options give. */
Signal drawWholeBands(const SynthesisContext& context, const ArrivalRenderer& renderer,
                      const DrawOptions& options, const Progress& progress);

void fadeOutEnd(std::span<float> samples);
} // namespace tailfit
