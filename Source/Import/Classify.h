#pragma once

#include "Dsp/Signal.h"
#include "Model/InputKind.h"

namespace tailfit
{
/** Says what a signal is. It accepts any signal, and never throws an Error. */
InputKind classify(const Signal& signal);
} // namespace tailfit
