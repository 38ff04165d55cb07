#pragma once

#include "Dsp/Signal.h"

namespace tailfit
{
/** The same sound at another rate, with no delay. Sample values keep their scale, as suits audio.
 */
Signal resample(const Signal& signal, double sampleRate);

/** As resample(), but scaled so that a filter made of the samples keeps its gain. */
Signal resampleResponse(const Signal& response, double sampleRate);
} // namespace tailfit
