#pragma once

#include "Dsp/Fft.h"
#include "Model/RoomModel.h"

#include <span>

namespace tailfit
{
/** Draws the parts of a model that involve no chance. Responses start leadSeconds before the onset.
 */
class ArrivalRenderer
{
public:
    explicit ArrivalRenderer(double sampleRate);

    void add(const Reflection& reflection, std::span<float> response) const;
    void add(const Mode& mode, std::span<float> response) const;

private:
    double rate;
    RealFft fft;

    /** The minimum-phase log spectrum of 1 dB in each octave. A pulse's is their weighted sum. */
    std::array<AlignedVector<Complex>, numOctaves> octaveShapes;
};
} // namespace tailfit
