#pragma once

#include "Dsp/Fft.h"
#include "Model/RoomModel.h"

#include <span>

namespace tailfit
{
/** Renders a model's discrete reflections. Responses start leadSeconds before the onset. */
class ArrivalRenderer
{
public:
    explicit ArrivalRenderer(double sampleRate);

    void add(const Reflection& reflection, std::span<float> response) const;

    /** The same with a further gain, for a caller that has the reflection's filterOf(). */
    void add(const Reflection& reflection, AlignedVector<Complex> spectrum, double extraGain,
             std::span<float> response) const;

    /** Returns the spectrum of a reflection's filter, with a gain of 1 in its loudest octave. */
    AlignedVector<Complex> filterOf(const Reflection& reflection) const;

    /** The transform that filterOf() refers to. */
    const RealFft& transform() const { return fft; }

private:
    double rate;
    RealFft fft;

    /** The gains of the highest bins, which fade out so that a fractional delay rings less. */
    std::vector<float> taper;

    /** The minimum-phase log spectrum of a 1 dB boost in each octave. The log spectrum of a
        reflection is a weighted sum of these. */
    std::array<AlignedVector<Complex>, numOctaves> octaveLogSpectra;
};
} // namespace tailfit
