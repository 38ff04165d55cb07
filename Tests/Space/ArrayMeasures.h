#pragma once

#include "Analysis/BandFilters.h"
#include "Model/Layout.h"
#include "Model/RoomDesign.h"

#include "Dsp/Signal.h"

namespace tailfit::test
{
// A simulation of arrays and measures of them, which share no geometry with the product's.

std::vector<Vector3> positionsOf(const Layout& array);

/** The image method of Allen and Berkley (1979) for omnidirectional microphones, in a design with a
    source, a listener and a T60. Sound reaches the nearest microphone at 1 ms. Images above the
    first order have random signs, so that their energies add. */
Signal simulateArray(const RoomDesign& design, std::span<const Vector3> positions,
                     double sampleRate, double seconds);

/** The times in samples at which that simulation's direct sound, or its image in the floor, reaches
    each microphone. */
std::vector<double> simulatedArrivals(const RoomDesign& design, std::span<const Vector3> positions,
                                      double sampleRate, bool isFromFloor = false);

/** The position of the highest peak within three samples of a guess, by sinc interpolation. */
double peakNear(std::span<const float> samples, double guess);

/** The power from 500 Hz to 4 kHz of a delay-and-sum beam at each whole degree of azimuth, over the
    first part of a response. With the phase transform it is SRP-PHAT. */
std::vector<double> steeredPowers(const Signal& response, std::span<const Vector3> positions,
                                  double seconds, bool hasPhaseTransform);

/** The worst distance, over all pairs, of the correlation in a band after 100 ms from that of a
    diffuse field at omnidirectional microphones. */
double worstDiffuseError(const Signal& response, std::span<const Vector3> positions,
                         FilterBand band);
} // namespace tailfit::test
