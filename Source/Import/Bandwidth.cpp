#include "Import/Bandwidth.h"

#include "Analysis/Onset.h"
#include "Dsp/WindowedFft.h"

namespace tailfit
{
double statisticalBandwidthHz(std::span<const float> samples, double sampleRate)
{
    constexpr double frameSeconds = 0.05;
    const auto peak = peakMagnitude(samples);
    if (!std::isnormal(peak))
        return 0;

    const auto size = fastFftSize(std::max<size_t>(toSamples(frameSeconds, sampleRate), 64));
    WindowedFft transform(hannWindow<double>(size, 1.0 / peak));
    AlignedVector<Complex> bins;
    std::vector<double> powers(transform.numBins());
    for (size_t centre = 0; centre < samples.size(); centre += size / 2)
    {
        transform.forwardCentred(samples, centre, bins);
        for (size_t k = 0; k < powers.size(); ++k)
            powers[k] += squaredMagnitude(bins[k]);
    }

    double sum = 0, sumOfSquared = 1e-300;
    for (const auto power : powers)
    {
        sum += power;
        sumOfSquared += square(power);
    }
    return square(sum) / sumOfSquared * sampleRate / static_cast<double>(size);
}
} // namespace tailfit
