#pragma once

#include "Dsp/Progress.h"
#include "Playback/PlayedModel.h"
#include "Playback/Shaping.h"

namespace tailfit
{
/** Makes the direct and the reverberant sound of a request's rooms, before they are levelled and
    shaped. This is where each kind of Sound takes its own path. */
ResponseParts render(ResponseRequest request, PickupCache& cache, const Progress& progress);

/** Returns the draw in one piece if the request asks for nothing more, and else nothing. */
std::optional<Response> renderBareDraw(const ResponseRequest& request, PickupCache& cache,
                                       const Progress& progress);

/** The parts of the request's original measurement, aligned with those that were rendered. */
ResponseParts renderOriginal(const ResponseRequest& request, const ResponseParts& rendered);
} // namespace tailfit
