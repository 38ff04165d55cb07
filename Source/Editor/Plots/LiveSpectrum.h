#pragma once

#include "Dsp/WindowedFft.h"
#include "Player/Audio/WetTap.h"

namespace tailfit::ui
{
/** The level of the wet signal in sixths of an octave, in which pink noise is flat. A sine at full
    scale reads 0 dB. */
class LiveSpectrum
{
public:
    static constexpr size_t numPoints = 181;
    static constexpr double floorDb = -90;

    /** The points are evenly spaced in octaves, from 20 Hz to 20 kHz. */
    static double hzAt(size_t point);

    LiveSpectrum();

    /** Call this about 30 times a second. It returns whether the levels have changed, which they do
        not in silence. */
    bool update(const WetTap& tap);
    void clear() { levels.fill(floorDb); }

    const std::array<double, numPoints>& levelsDb() const { return levels; }

private:
    std::array<double, numPoints> powersOf(const Signal& signal);

    WindowedFft<float> fft;
    std::array<double, numPoints> levels{};
    size_t lastPosition = 0;
    int framesWithoutAudio = 0;
};
} // namespace tailfit::ui
