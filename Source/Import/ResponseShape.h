#pragma once

#include "Dsp/Signal.h"
#include "Import/LevelTracks.h"
#include "Model/ResponseShape.h"

namespace tailfit
{
/** The response must not be silent, and has no padding at its end. */
ResponseShape shapeOf(const Signal& response, const LevelTracks& tracks);

inline ResponseShape shapeOf(const Signal& response)
{
    return shapeOf(response, levelTracksOf(response));
}

/** Whether the first arrival stands out from what follows. The output of a reverb that was set
    fully wet has no such arrival. */
bool hasDirectSound(const Signal& response);
} // namespace tailfit
