#include "Capture/InverseSweep.h"

#include "Dsp/Maths.h"

namespace tailfit
{
namespace
{
/** A swept band has at least this fraction of the strongest band's power. */
constexpr double minSweptPowerOverPeak = 1e-6;

/** A swept band has at least this fraction of each nearby band's power. */
constexpr double minSweptPowerOverNeighbour = 0.1;

/** The regularisation term, relative to the sweep's local power. A larger one lowers the response
    where the sweep is weak, and a smaller one amplifies the noise there. */
constexpr double inverseRegularisation = 1e-3;

/** The inverse filter fades out over this top fraction of the swept range. A narrower fade keeps
    more treble, but rings for longer. */
constexpr double inverseTaperFraction = 0.06;

struct SweptBand
{
    size_t firstBin, endBin;
    double meanPower;

    /** The power per unit of log frequency, which is constant for an exponential sweep. */
    double pinkPower() const { return meanPower * static_cast<double>(endBin); }
};

/** Returns the consecutive narrow bands that the sweep covers. Each band is compared with those
    within an octave of it, so that a linear or pre-emphasised sweep keeps its whole range. */
std::vector<SweptBand> findSweptBands(std::span<const Complex> bins)
{
    std::vector<SweptBand> bands;
    for (size_t first = 1; first < bins.size();)
    {
        const auto end = std::min(first + 1 + first / 64, bins.size());
        double sum = 0;
        for (auto k = first; k < end; ++k)
            sum += std::norm(std::complex<double>(bins[k]));
        bands.push_back({first, end, sum / static_cast<double>(end - first)});
        first = end;
    }

    const auto strongest = std::ranges::max_element(bands, {}, &SweptBand::pinkPower);
    const auto isSwept = [&](const SweptBand& sweptBand)
    {
        auto needed = minSweptPowerOverPeak * strongest->pinkPower();
        for (const auto& other : bands)
            if (other.endBin <= 2 * sweptBand.endBin && sweptBand.endBin <= 2 * other.endBin)
                needed = std::max(needed, minSweptPowerOverNeighbour * other.pinkPower());
        return sweptBand.pinkPower() >= needed;
    };

    auto first = strongest, end = strongest + 1;
    while (first != bands.begin() && isSwept(*(first - 1)))
        --first;
    while (end != bands.end() && isSwept(*end))
        ++end;
    return {first, end};
}

/** A fourth-order Butterworth high-pass. It is causal, so it causes no pre-ringing. */
std::complex<double> sweepHighPass(double hzOverCorner)
{
    const std::complex<double> s(0, hzOverCorner);
    return square(s * s) / ((s * s + 0.76536686 * s + 1.0) * (s * s + 1.84775907 * s + 1.0));
}
} // namespace

InverseSweep::InverseSweep(std::span<const float> sweep, double sampleRate, size_t longestRecording)
    : sweepLength(sweep.size()), fft(fastFftSize(longestRecording + sweep.size() * 5 / 4)),
      binHz(sampleRate / static_cast<double>(fft.size())), inverse(spectrumOf(sweep))
{
    const auto bands = findSweptBands(inverse);
    low = std::max(10.0, binHz * static_cast<double>(bands.front().firstBin));
    high = binHz * static_cast<double>(bands.back().endBin - 1);

    auto sweptBand = bands.begin();
    for (size_t k = 0; k < inverse.size(); ++k)
    {
        if (k >= sweptBand->endBin && sweptBand + 1 != bands.end())
            ++sweptBand;
        const auto hz = binHz * static_cast<double>(k);
        const auto band =
            sweepHighPass(hz / low) * square(sineRise(high - hz, 0, inverseTaperFraction * high));
        const std::complex<double> bin(inverse[k]);

        // Regularisation limits the gain wherever the sweep has almost no energy.
        const auto power = std::norm(bin) + inverseRegularisation * sweptBand->meanPower;
        inverse[k] = Complex(band * std::conj(bin) / (power * static_cast<double>(fft.size())));
    }
}

AlignedVector<Complex> InverseSweep::spectrumOf(std::span<const float> samples) const
{
    AlignedVector<float> padded(fft.size());
    std::copy(samples.begin(), samples.end(), padded.begin());
    AlignedVector<Complex> bins(fft.numBins());
    fft.forward(padded.data(), bins.data());
    return bins;
}

std::vector<float> InverseSweep::apply(std::span<const float> recording, double octaveHz) const
{
    auto bins = spectrumOf(recording);
    for (size_t k = 0; k < bins.size(); ++k)
        bins[k] *= inverse[k];

    if (octaveHz > 0)
        for (size_t k = 0; k < bins.size(); ++k)
        {
            const auto ratio = binHz * static_cast<double>(k) / octaveHz;
            bins[k] *= static_cast<float>(sineRise(ratio, 0.6, 1) * sineRise(-ratio, -1.6, -1));
        }

    AlignedVector<float> circular(fft.size());
    fft.inverse(bins.data(), circular.data());

    std::vector<float> result(sweepLength + recording.size());
    std::copy_n(&circular[fft.size() - sweepLength], sweepLength, result.begin());
    std::copy_n(circular.begin(), recording.size(), &result[sweepLength]);
    return result;
}
} // namespace tailfit
