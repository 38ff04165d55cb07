#include "Match/Blind/ShortTimeSpectra.h"

#include "Dsp/Maths.h"
#include "Dsp/WindowedFft.h"

namespace tailfit
{
namespace
{
template <typename Result, typename Convert>
Result transformFrames(std::span<const float> samples, size_t size, size_t hop, Convert convert)
{
    const auto points = static_cast<Eigen::Index>(size);
    const auto length = static_cast<float>(size);

    // The Hann window has a mean square of 3/8, and half of the power is at negative frequencies.
    const auto phases = Eigen::ArrayXf::LinSpaced(points, 0.5f, length - 0.5f) / length;
    const Eigen::ArrayXf window =
        (phases * static_cast<float>(pi)).sin().square() * (std::sqrt(16.0f / 3) / length);
    WindowedFft fft(std::vector<float>(window.begin(), window.end()));

    const auto numFrames = samples.size() < size ? 0 : (samples.size() - size) / hop + 1;
    Result result(static_cast<Eigen::Index>(fft.numBins()), static_cast<Eigen::Index>(numFrames));
    AlignedVector<Complex> bins;
    for (Eigen::Index t = 0; t < result.cols(); ++t)
    {
        fft.forward(samples, static_cast<size_t>(t) * hop, bins);
        std::transform(bins.begin(), bins.end(), &result(0, t), convert);
    }
    return result;
}
} // namespace

Eigen::ArrayXXcf shortTimeSpectra(std::span<const float> samples, size_t size, size_t hop)
{
    return transformFrames<Eigen::ArrayXXcf>(samples, size, hop, [](Complex z) { return z; });
}

Eigen::ArrayXXf shortTimePowers(std::span<const float> samples, size_t size, size_t hop)
{
    return transformFrames<Eigen::ArrayXXf>(samples, size, hop,
                                            [](Complex z) { return squaredMagnitude(z); });
}

BinRange::BinRange(double lowHz, double highHz, size_t transformSize)
{
    const auto binsPerHz = static_cast<double>(transformSize) / matchRate;
    first = std::lround(std::ceil(lowHz * binsPerHz));
    const auto end = std::min(std::ceil(highHz * binsPerHz), binsPerHz * matchRate / 2);
    count = std::max<Eigen::Index>(std::lround(end) - first, 1);
}
} // namespace tailfit
