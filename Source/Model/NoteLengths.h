#pragma once

#include "Model/Controls.h"

namespace tailfit
{
// The times that can follow the tempo. All of this is safe on the audio thread.

inline constexpr double usualBeatsPerMinute = 120;

/** A note at a slow tempo is held to this. */
inline constexpr double longestPreDelaySeconds = 2;

/** Returns the pre-delay that plays, whether it is set as a time or as a note. */
double preDelaySeconds(const Controls& controls, double beatsPerMinute);

/** Returns the controls with Gate at the length of its note, if it has one. */
Controls withGateAtTempo(Controls controls, double beatsPerMinute);
} // namespace tailfit
