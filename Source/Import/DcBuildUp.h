#pragma once

#include "Dsp/Signal.h"

namespace tailfit
{
/** The pulses of the image method are all positive, so as they crowd together they add up to a slow
    hump that no real room has. This removes one by a high-pass, as Allen and Berkley (1979) do, and
    returns whether there was one. Any other response is left as it is. */
bool removeDcBuildUp(Signal& response);
} // namespace tailfit
