#pragma once

#include "Import/Takes.h"

namespace tailfit
{
/** Throws NotAResponse if the take cannot be a response. Returns a warning if it may not be. */
Findings requireResponse(const Take& take);

/** Does the same for an analysis, and also warns of a shape for which ISO 3382 means nothing. */
Findings requireDecay(const Take& take);
} // namespace tailfit
