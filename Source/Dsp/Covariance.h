#pragma once

#include "Dsp/Subband.h"

namespace tailfit
{
/** The sum of x_i conj(x_j) between two times, for one band of several channels, at i * size + j.
 */
std::vector<std::complex<double>> covariance(std::span<const Subband> channels, double fromSeconds,
                                             double toSeconds);

/** Replaces the channels between two times by matrix * channels. The matrix is stored by rows. */
void mixChannels(std::span<Subband> channels, std::span<const Complex> matrix, double fromSeconds,
                 double toSeconds);
} // namespace tailfit
