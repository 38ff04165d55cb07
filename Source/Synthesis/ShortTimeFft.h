#pragma once

#include "Dsp/PaddedFft.h"
#include "Dsp/WindowedFft.h"

namespace tailfit
{
/** A short-time Fourier transform whose frames last about 43 ms and overlap by half. Frame j is
    centred on sample j * hop(). Analysis and synthesis together restore the signal. Halving the
    sample rate keeps the times of the frames and the frequencies of the bins.

    The bins are grouped by the model's bands. Only one thread may use an object at a time. */
class ShortTimeFft
{
public:
    explicit ShortTimeFft(double sampleRate);

    size_t size() const { return fft.size(); }
    size_t hop() const { return fft.size() / 2; }
    size_t numBins() const { return fft.numBins(); }
    size_t numFramesFor(size_t numSamples) const { return (numSamples + hop() - 1) / hop() + 1; }

    size_t numBands() const { return centreBins.size() - 1; }

    /** The bins from here to the next band's are nearer to this band than to any other. */
    size_t firstBinOf(size_t band) const { return nearestBins[band]; }

    void analyse(std::span<const float> samples, size_t frame, Spectrum& bins)
    {
        fft.forwardCentred(samples, frame * hop(), bins);
    }

    /** Adds a frame to the samples. Its bins are multiplied by a gain that passes from band to band
        as the power of the model's filters does, and by size(). */
    void addTo(std::span<float> samples, size_t frame, const Complex* bins,
               std::span<const float> bandGains);

private:
    WindowedFft<float> fft;

    /** The first bin at or above each band's centre, and then the number of bins. */
    std::vector<size_t> centreBins;
    std::vector<size_t> nearestBins;

    /** For the real and the imaginary part of each bin, the share of the band above it. */
    std::vector<float> upperShares;

    AlignedVector<float> block;
    Spectrum scaled;
};

/** The share of the power that the upper of two neighbouring filters passes, from 0 at the start of
    their crossover to 1 at its end. */
inline float crossoverShare(float x)
{
    return x * x * x * (10 + x * (6 * x - 15));
}
} // namespace tailfit
