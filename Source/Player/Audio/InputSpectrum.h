#pragma once

#include "Dsp/Fft.h"
#include "Player/Audio/InputMemory.h"
#include "Player/Audio/Tones.h"

namespace tailfit
{
/** Finds the pitches in an InputMemory. Every function but the constructor is real-time. */
class InputSpectrum
{
public:
    explicit InputSpectrum(double sampleRate);

    /** Call analyse() for every send in order, and then tones(). Each costs about one FFT. */
    void analyse(const InputMemory& memory, size_t send);

    /** Their bins are those of an FFT of this size at the full sample rate. */
    std::span<const TonePeak> tones(size_t fftSize);

private:
    size_t decimation;
    RealFft fft;
    std::span<const float> window;
    std::vector<float> powers;
    AlignedVector<float> frame;
    AlignedVector<Complex> bins;
    std::vector<TonePeak> peaks;
};
} // namespace tailfit
