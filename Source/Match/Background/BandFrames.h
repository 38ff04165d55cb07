#pragma once

#include "Dsp/Signal.h"
#include "Dsp/WindowedFft.h"
#include "Model/Location.h"

namespace tailfit
{
/** The gain of a Hann window for a tone that lies some bins from a bin's centre. */
inline double hannGainAt(double bins)
{
    const auto x = std::abs(bins) + 1e-6;
    return std::sin(pi * x) / (pi * x * (1 - x * x));
}

/** The short-time spectra of the start of a mono or stereo sound, from which its tone and its
    background are read. Memory is bounded, whatever the sound's length. */
class BandFrames
{
public:
    explicit BandFrames(double sampleRate);

    /** Takes the next samples. Returns false once it has enough. */
    bool add(const Signal& block);

    struct Frame
    {
        /** The mean power of the channels in each band, and the mean of their product. */
        std::array<float, numLocationBands> powers{}, products{};

        /** False for digital silence, and in or next to a line-up tone. */
        bool isSound = false;
    };

    std::vector<Frame> frames;

    /** For the first frames, the low bins of the channels' mean. A sine gives its amplitude. */
    std::vector<std::vector<Complex>> lowBins;

    /** The bands from this one up lie beyond the sample rate, and are empty. */
    size_t numBands = 0;
    double binHz = 0, hopSeconds = 0;

    /** Frames overlap, so that this many of them start within one's length. */
    static constexpr size_t overlap = 4;

private:
    void addFrame(size_t start);

    WindowedFft<float> fft;
    Signal waiting;
    std::array<AlignedVector<Complex>, 2> bins;
    size_t numSilentFrames = 0, numFramesSinceTone = overlap;
};
} // namespace tailfit
