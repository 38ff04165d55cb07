#pragma once

#include "Model/Room.h"

/** Measures of two ears, which share no code with the head that they judge. */
namespace tailfit::test
{
inline constexpr std::array<double, 6> earOctavesHz{125, 250, 500, 1000, 2000, 4000};

/** The built-in head's file, as libmysofa reads it. */
struct MeasuredHead
{
    std::vector<Signal> responses;
    std::vector<std::pair<double, double>> azimuthsAndElevations;

    const Signal& atAzimuth(double degrees) const;
};

const MeasuredHead& measuredHead();

/** The lag of the cross-correlation's peak below a frequency. It is positive if the left ear leads.
 */
double interauralSeconds(const Signal& ears, double highestHz = 3000);

/** The left ear over the right. */
double interauralDb(const Signal& ears, double octaveHz);

/** The real part. */
double earCoherence(const Signal& ears, double octaveHz);

/** That of all the measured head's directions together, for a sound whose spectrum at the ears is
    flat, as a tail's is. */
double measuredHeadCoherence(double octaveHz);

/** The same for the spectrum that was measured. */
double rawHeadCoherence(double octaveHz);

Signal excerpt(Signal signal, double fromSeconds, double toSeconds = 1e3);

/** Its source is 5 m from the listener, who stands in the middle. */
Room roomWithSourceAt(double azimuthDegrees, double t60Seconds = 0.6);
} // namespace tailfit::test
