#pragma once

#include "Match/Blind/Features.h"
#include "Match/Blind/HalfOctaveEnvelopes.h"

namespace tailfit
{
inline constexpr Eigen::Index numDynamicsFeatures = 13;

/** Measures the traces that edits, expanders and noise reduction leave in a whole segment. Fills in
    Features::whole and the last numDynamicsFeatures rows of Features::bands. The powers are the
    short-time spectra that findDecayPoints() takes. */
void describeDynamics(const HalfOctaveEnvelopes& envelopes, const Eigen::ArrayXXf& powers,
                      Features& features);
} // namespace tailfit
