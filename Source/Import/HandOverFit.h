#pragma once

#include "Dsp/Progress.h"
#include "Model/Sound.h"

namespace tailfit
{
/** Finds where each band of a room's response meets its noise, by comparing it with the model that
    was fitted to it. The response has no padding or offset. The result leaves out the noise at both
    ends, and the silence before the onset unless that is a pre-delay. */
Extended fitHandOver(Signal response, const Modelled& fitted, const Progress& progress = {});
} // namespace tailfit
