#pragma once

#include "Dsp/Fft.h"
#include "Dsp/Maths.h"

#include <span>
#include <utility>
#include <vector>

namespace tailfit
{
inline constexpr double hannMeanSquare = 3.0 / 8;

/** Sample n of a periodic Hann window, which is 0 at n = 0 and 1 at half its size. */
inline double hannAt(size_t n, size_t size)
{
    return square(std::sin(pi * static_cast<double>(n) / static_cast<double>(size)));
}

template <typename Weight>
std::vector<Weight> hannWindow(size_t size, double gain = 1)
{
    std::vector<Weight> window(size);
    for (size_t n = 0; n < size; ++n)
        window[n] = static_cast<Weight>(gain * hannAt(n, size));
    return window;
}

/** Makes the frames of a short-time Fourier transform. The window has an even size, and is applied
    in the precision of Weight. Only one thread may use an object at a time.

        WindowedFft transform(hannWindow<float>(1024));
        AlignedVector<Complex> bins;
        transform.forward(samples, start, bins);
*/
template <typename Weight>
class WindowedFft
{
public:
    explicit WindowedFft(std::vector<Weight> windowToUse)
        : weights(std::move(windowToUse)), realFft(weights.size()), frame(weights.size())
    {
    }

    size_t size() const { return realFft.size(); }
    size_t numBins() const { return realFft.numBins(); }
    const std::vector<Weight>& window() const { return weights; }
    const RealFft& fft() const { return realFft; }

    /** Transforms the frame that begins at a sample. What lies past the samples is silence. */
    void forward(std::span<const float> samples, size_t start, AlignedVector<Complex>& bins)
    {
        transform(samples, start, 0, bins);
    }

    /** Transforms the frame whose middle is at a sample. What lies outside them is silence. */
    void forwardCentred(std::span<const float> samples, size_t centre, AlignedVector<Complex>& bins)
    {
        const auto before = std::min(centre, size() / 2);
        transform(samples, centre - before, size() / 2 - before, bins);
    }

private:
    void transform(std::span<const float> samples, size_t start, size_t numLeadingZeros,
                   AlignedVector<Complex>& bins)
    {
        samples = samples.subspan(std::min(start, samples.size()));
        const auto end = std::min(size(), numLeadingZeros + samples.size());
        std::fill_n(frame.begin(), numLeadingZeros, 0.0f);
        for (auto n = numLeadingZeros; n < end; ++n)
            frame[n] = static_cast<float>(weights[n] * samples[n - numLeadingZeros]);
        std::fill(frame.begin() + static_cast<ptrdiff_t>(end), frame.end(), 0.0f);

        bins.resize(numBins());
        realFft.forward(frame.data(), bins.data());
    }

    std::vector<Weight> weights;
    RealFft realFft;
    AlignedVector<float> frame;
};
} // namespace tailfit
