#include "Dsp/PaddedFft.h"

#include "Dsp/Maths.h"

#include <bit>

namespace tailfit
{
namespace
{
/** This is a whole number of samples at every common sample rate. */
constexpr double paddingUnitSeconds = 0.04;
constexpr double leadingPaddingSeconds = 3 * paddingUnitSeconds;

double paddedSeconds(double responseSeconds)
{
    const auto units =
        std::ceil((responseSeconds + 1.5 * leadingPaddingSeconds) / paddingUnitSeconds);
    return paddingUnitSeconds * static_cast<double>(fastFftSize(static_cast<size_t>(units)));
}

/** Fades the bins out, from the first to the last. */
void taper(std::span<Complex> bins)
{
    const auto count = static_cast<int>(bins.size());
    auto* parts = reinterpret_cast<float*>(bins.data());
    for (int k = 0; k < count; ++k)
    {
        const auto x = static_cast<float>(count - k) / static_cast<float>(count);
        parts[2 * k] *= x * x * (3 - 2 * x);
        parts[2 * k + 1] *= x * x * (3 - 2 * x);
    }
}
} // namespace

PaddedFft::PaddedFft(double sampleRate, double firstSeconds, double responseSeconds)
    : rate(sampleRate), period(paddedSeconds(responseSeconds)),
      start(firstSeconds - leadingPaddingSeconds), fft(2 * toSamples(period / 2, rate))
{
}

std::span<float> PaddedFft::scratchOf(size_t size) const
{
    scratch.resize(std::max(size, scratch.size()));
    return {scratch.data(), size};
}

Spectrum PaddedFft::transform(std::span<const float> samples) const
{
    const auto padded = scratchOf(fft.size());
    const auto offset = toSamples(leadingPaddingSeconds, rate);
    const auto count = std::min(samples.size(), padded.size() - offset);
    const auto first = std::fill_n(padded.begin(), offset, 0.0f);
    std::fill(std::copy_n(samples.begin(), count, first), padded.end(), 0.0f);

    Spectrum spectrum(fft.numBins());
    fft.forward(padded.data(), spectrum.data());
    return spectrum;
}

std::vector<float> PaddedFft::samples(Spectrum spectrum, double outputRate, size_t count) const
{
    const RealFft outputFft(2 * toSamples(period / 2, outputRate));
    const auto shared = std::min(outputFft.numBins(), spectrum.size());
    spectrum.resize(outputFft.numBins());

    // The band edge is tapered, because a brick-wall filter would ring for a long time.
    if (outputRate != rate)
        taper(std::span(spectrum).first(shared).last(shared / 20));

    const auto padded = scratchOf(outputFft.size());
    outputFft.inverse(spectrum.data(), padded.data());

    const auto offset = toSamples(leadingPaddingSeconds, outputRate);
    const auto scale = 1 / static_cast<float>(outputFft.size());
    const auto kept = padded.subspan(offset, std::min(count, padded.size() - offset));
    for (auto& sample : kept)
        sample *= scale;
    std::vector<float> result(kept.begin(), kept.end());
    result.resize(count);
    return result;
}

size_t PaddedFft::fadeIn(Spectrum& spectrum, size_t numUsedBins, double fromSeconds,
                         double toSeconds) const
{
    const RealFft shortFft(std::min(std::bit_ceil(5 * numUsedBins / 2), fft.size()));
    const auto signal = scratchOf(shortFft.size());
    const auto scale = 1 / static_cast<float>(signal.size());
    for (auto& part : std::span(reinterpret_cast<float*>(spectrum.data()), 2 * numUsedBins))
        part *= scale;
    shortFft.inverse(spectrum.data(), signal.data());

    const auto interval = period / static_cast<double>(signal.size());
    const auto indexAt = [&](double seconds)
    { return std::min(toSamples(std::ceil((seconds - start) / interval), 1), signal.size()); };
    const auto end = indexAt(toSeconds), first = std::min(indexAt(fromSeconds), end);
    std::fill_n(signal.begin(), first, 0.0f);
    if (first < end)
    {
        const auto radiansPerSecond = pi / 2 / (toSeconds - fromSeconds);
        const auto turn = std::polar(1.0, radiansPerSecond * interval);
        auto rise = std::polar(
            1.0, radiansPerSecond * (start + interval * static_cast<double>(first) - fromSeconds));
        for (auto n = first; n < end; ++n, rise *= turn)
            signal[n] *= static_cast<float>(square(rise.imag()));
    }
    shortFft.forward(signal.data(), spectrum.data());

    // The fade widens the spectrum. The new bins are tapered, because a hard edge would ring.
    if (shortFft.size() < fft.size())
        taper(std::span(spectrum).first(shortFft.numBins()).subspan(numUsedBins));
    return shortFft.numBins();
}
} // namespace tailfit
