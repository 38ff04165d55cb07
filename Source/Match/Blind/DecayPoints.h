#pragma once

#include "Match/Blind/Features.h"
#include "Match/Blind/HalfOctaveEnvelopes.h"

namespace tailfit
{
/** The short-time spectra that follow single partials have this size and hop, in samples. */
inline constexpr size_t partialFrameSize = 512, partialHop = 256;

/** Fills in the points of the features. The powers are the same sound's short-time spectra. */
void findDecayPoints(const HalfOctaveEnvelopes& envelopes, const Eigen::ArrayXXf& powers,
                     Features& features);
} // namespace tailfit
