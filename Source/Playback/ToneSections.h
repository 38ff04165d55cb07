#pragma once

#include "Model/Controls.h"

#include <complex>

namespace tailfit
{
// The tone controls as second-order sections. Each section has a fixed place, which is empty while
// it is off. All of this is safe on the audio thread.

/** The coefficients of 1, s and s^2. */
using Quadratic = std::array<double, 3>;

/** Its s is the frequency in hertz times i. */
struct AnalogueSection
{
    Quadratic numerator, denominator;

    std::complex<double> at(double hz) const;

    /** The time in which its poles decay by 60 dB. */
    double ringSeconds() const;
};

inline constexpr size_t mostCutSections = 4, numTiltSections = 2;

/** The bands of the equaliser, and then the sections of the Butterworth cuts. */
using AnalogueSections =
    std::array<std::optional<AnalogueSection>, numEqBands + 2 * mostCutSections>;
AnalogueSections analogueSections(const Controls& controls);

/** The tilt is a fractional power of a first-order shelf, with 0 dB at 1 kHz. */
std::complex<double> tiltAt(double hz, double dbPerOctave);

/** A state-variable filter in trapezoidal form, whose state stays valid when it is retuned. */
struct DigitalSection
{
    double warpedCutoff, damping;

    /** The gains of its three outputs. */
    double low, band, high;
};

/** Their poles and zeros are those of the analogue sections, by the matched z-transform, and four
    of each stand in for the tilt. They differ from the analogue shape near half the sample rate. */
using DigitalSections = std::array<std::optional<DigitalSection>,
                                   std::tuple_size_v<AnalogueSections> + numTiltSections>;
DigitalSections digitalSections(const Controls& controls, double sampleRate);

std::complex<double> responseAt(const DigitalSections& sections, double hz, double sampleRate);

bool isToneControl(Control control);
} // namespace tailfit
