#include "Playback/ToneSections.h"

#include "Dsp/Maths.h"

namespace tailfit
{
namespace
{
constexpr double tiltLowHz = 20, tiltHighHz = 30000, tiltPivotHz = 1000;

std::complex<double> valueOf(const Quadratic& quadratic, double frequency)
{
    return {quadratic[0] - quadratic[2] * square(frequency), quadratic[1] * frequency};
}

Quadratic scaled(Quadratic quadratic, double gain)
{
    for (auto& coefficient : quadratic)
        coefficient *= gain;
    return quadratic;
}

/** These are the usual prototypes, in which a cut undoes the same boost. */
AnalogueSection bandSection(const Controls& controls, const EqBand& band)
{
    const double q = controls[band.q], hz = controls[band.hz];
    const auto root = dbToGain(controls[band.gain] / 2), highest = 1 / square(hz);
    const auto shape = static_cast<EqShape>(static_cast<int>(controls[band.shape]));
    if (shape == EqShape::bell)
        return {{1, root / (q * hz), highest}, {1, 1 / (root * q * hz), highest}};

    // The control's default gives the steepest shelf without a bump.
    const auto middle = std::sqrt(root) / (std::sqrt(q / 2) * hz);
    const Quadratic upper{root, middle, highest}, lower{1, middle, root * highest};
    return shape == EqShape::lowShelf ? AnalogueSection{scaled(upper, root), lower}
                                      : AnalogueSection{scaled(lower, root), upper};
}

/** Two of the poles and zeros that alternate evenly between the ends of the tilt. */
AnalogueSection tiltSection(size_t index, double dbPerOctave)
{
    const auto step = std::pow(tiltHighHz / tiltLowHz, 0.5 / numTiltSections);
    const auto centreHz = tiltLowHz * std::pow(step, 2 * static_cast<double>(index) + 1);
    const auto rootsAround = [&](double hz) -> Quadratic {
        return {square(hz), hz * (std::sqrt(step) + 1 / std::sqrt(step)), 1};
    };

    const auto shift = std::pow(step, dbPerOctave / gainToDb(2) / 2);
    AnalogueSection section{rootsAround(centreHz / shift), rootsAround(centreHz * shift)};
    section.numerator = scaled(section.numerator, 1 / std::abs(section.at(tiltPivotHz)));
    return section;
}

/** Returns the polynomial in 1/z whose roots are exp(sT), as one in w = (z - 1) / (z + 1). A root
    beyond half the sample rate keeps its distance from there, rather than aliasing. */
Quadratic matchedRoots(const Quadratic& quadratic, double sampleRate)
{
    const auto scale = twoPi / (sampleRate * quadratic[2]);
    auto decay = scale * quadratic[1] / 2;
    const auto discriminant = square(decay) - square(scale) * quadratic[0] * quadratic[2];

    double sum = 0;
    if (const auto spread = std::sqrt(std::abs(discriminant)); discriminant >= 0)
        sum = std::exp(spread - decay) + std::exp(-spread - decay);
    else
    {
        decay = std::hypot(decay, std::max(spread - pi, 0.0));
        sum = 2 * std::exp(-decay) * std::cos(std::min(spread, pi));
    }

    const auto product = std::exp(-2 * decay);
    return {1 - sum + product, 2 * (1 - product), 1 + sum + product};
}

DigitalSection matchedSection(const AnalogueSection& section, double sampleRate)
{
    const auto poles = matchedRoots(section.denominator, sampleRate);
    const auto lowest = poles[0] * std::abs(section.at(0));
    const auto highest = poles[2] * std::abs(section.at(sampleRate / 2));

    // A cut has its zeros at 0 Hz or at infinity, and is given its gain at both ends instead.
    Quadratic zeros{lowest, lowest > 0 ? lowest + highest : 0, highest};
    if (section.numerator[1] != 0)
    {
        zeros = matchedRoots(section.numerator, sampleRate);
        zeros = scaled(zeros, lowest / zeros[0]);
    }

    const auto middle = std::sqrt(poles[0] * poles[2]);
    return {std::sqrt(poles[0] / poles[2]), poles[1] / middle, zeros[0] / poles[0],
            zeros[1] / middle, zeros[2] / poles[2]};
}
} // namespace

std::complex<double> AnalogueSection::at(double hz) const
{
    return valueOf(numerator, hz) / valueOf(denominator, hz);
}

double AnalogueSection::ringSeconds() const
{
    return sixtyDecibels * denominator[2] / (twoPi * denominator[1]);
}

AnalogueSections analogueSections(const Controls& controls)
{
    AnalogueSections sections;
    for (size_t index = 0; index < numEqBands; ++index)
        if (const auto band = eqBand(index); controls.isOn(band.gain))
            sections[index] = bandSection(controls, band);

    const auto addCut = [&](size_t first, Control cut, Control slope)
    {
        const double hz = controls[cut];
        const auto count = controls.isOn(cut) ? size_t{1} << static_cast<int>(controls[slope]) : 0;
        for (size_t k = 0; k < count; ++k)
        {
            const auto angle = pi * static_cast<double>(2 * k + 1) / static_cast<double>(4 * count);
            sections[first + k] = {cut == Control::lowCut ? Quadratic{0, 0, 1}
                                                          : Quadratic{square(hz), 0, 0},
                                   {square(hz), 2 * std::cos(angle) * hz, 1}};
        }
    };
    addCut(numEqBands, Control::lowCut, Control::lowCutSlope);
    addCut(numEqBands + mostCutSections, Control::highCut, Control::highCutSlope);
    return sections;
}

std::complex<double> tiltAt(double hz, double dbPerOctave)
{
    const auto shelf = [](double atHz)
    { return std::complex(tiltLowHz, atHz) / std::complex(tiltHighHz, atHz); };
    return std::pow(shelf(hz) / std::abs(shelf(tiltPivotHz)), dbPerOctave / gainToDb(2));
}

DigitalSections digitalSections(const Controls& controls, double sampleRate)
{
    DigitalSections sections;
    const auto analogue = analogueSections(controls);
    for (size_t index = 0; index < analogue.size(); ++index)
        if (const auto& section = analogue[index])
            sections[index] = matchedSection(*section, sampleRate);
    for (size_t index = 0; index < numTiltSections && controls.isOn(Control::tilt); ++index)
        sections[analogue.size() + index] =
            matchedSection(tiltSection(index, controls[Control::tilt]), sampleRate);
    return sections;
}

std::complex<double> responseAt(const DigitalSections& sections, double hz, double sampleRate)
{
    const auto warped = std::tan(pi * hz / sampleRate);
    std::complex<double> gain = 1;
    for (const auto& section : sections)
        if (section)
            gain *= AnalogueSection{
                {section->low, section->band, section->high},
                {1, section->damping,
                 1}}.at(warped / section->warpedCutoff);
    return gain;
}

bool isToneControl(Control control)
{
    using enum Control;
    return control == lowCut || control == lowCutSlope || control == highCut ||
           control == highCutSlope || control == tilt ||
           (control >= eqBand(0).gain && control <= eqBand(numEqBands - 1).shape);
}
} // namespace tailfit
