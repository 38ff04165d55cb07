#pragma once

#include "Dsp/Fft.h"
#include "Player/Audio/Tones.h"

#include <array>

namespace tailfit
{
/** The tonal part of a frozen sound. Each tone takes the energy that the room has spread around its
    pitch out of a captured spectrum, and plays it as one steady sinusoid. Spectra are those of a
    Hann window. Every function but the constructor is real-time. */
class FrozenTones
{
public:
    FrozenTones(size_t numChannels, size_t numBins);

    /** Chooses the tones: those of the input, and any others that stand out in the captured
        powers. */
    void choose(std::span<const TonePeak> inputTones, std::span<const float> powers);

    /** Moves the tones' energy out of one channel's spectrum, which leaves its noise. */
    void extract(size_t channel, std::span<Complex> spectrum);

    /** Prepares the frame that starts so many frame lengths after the captured one. There is a gain
        for each bin. */
    void advanceTo(double elapsedFrames, std::span<const float> gains);
    void addTo(size_t channel, std::span<Complex> spectrum) const;

private:
    static constexpr size_t lobeBins = 8;

    struct Tone
    {
        double bin;
        float power;

        /** The spectrum of a steady sinusoid, from firstBin on. */
        size_t firstBin;
        std::array<float, lobeBins> lobe;
        Complex rotation;
    };

    void add(double bin, std::span<const float> powers);

    /** Calls visit(k, d) for the bins around a tone, with the square of each one's distance. */
    template <typename Visit>
    void forEachNearBin(double bin, Visit visit) const;

    std::vector<Tone> tones;
    std::vector<TonePeak> peaks;
    std::vector<std::vector<Complex>> amplitudes;

    /** For each bin, the share of its power that is tonal, and the sum of the tones' weights in
        it. */
    std::vector<float> tonalShares, totalWeights;
};
} // namespace tailfit
