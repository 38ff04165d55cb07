#pragma once

#include "Dsp/Signal.h"

namespace tailfit
{
/** Whether a response is that of a cabinet or an equaliser, of any phase. A room that was cut short
    is not. The response must not be silent, and has no padding at its end. */
bool isFilterResponse(const Signal& response);
} // namespace tailfit
