#pragma once

#include "Match/Background/BandCells.h"

namespace tailfit
{
/** Marks the frames that a fade or an edit has turned down below the background as not used. */
void leaveOutFades(BandCells& cells);
} // namespace tailfit
