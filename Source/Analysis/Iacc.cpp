#include "Analysis/Iacc.h"

#include "Dsp/Maths.h"

namespace tailfit
{
namespace
{
struct EarCorrelation
{
    std::vector<double> products;
    double leftEnergy = 0, rightEnergy = 0;

    void add(const EarCorrelation& other)
    {
        for (size_t lag = 0; lag < products.size(); ++lag)
            products[lag] += other.products[lag];
        leftEnergy += other.leftEnergy;
        rightEnergy += other.rightEnergy;
    }

    std::optional<double> peak() const
    {
        if (!(leftEnergy > 0 && rightEnergy > 0))
            return {};
        const auto [least, most] = std::minmax_element(products.begin(), products.end());
        return std::min(1.0, std::max(-*least, *most) / std::sqrt(leftEnergy * rightEnergy));
    }
};
} // namespace

BandIacc interauralCorrelation(std::span<const float> left, std::span<const float> right,
                               double sampleRate, size_t onset, double splitSeconds,
                               double highestHz)
{
    const auto reach = toSamples(0.001, sampleRate);
    std::vector<double> padded(right.size() + 2 * reach);
    std::copy(right.begin(), right.end(), padded.begin() + static_cast<ptrdiff_t>(reach));

    // Products of band-limited signals are band-limited too, so a sparser sum gives the same.
    const auto stride = std::max<size_t>(1, static_cast<size_t>(sampleRate / (8 * highestHz)));
    const auto split = onset + toSamples(splitSeconds, sampleRate);
    EarCorrelation early{std::vector<double>(2 * reach + 1)}, late = early;
    for (auto n = onset; n < left.size(); n += stride)
    {
        auto& part = n < split ? early : late;
        const double x = left[n];
        for (size_t lag = 0; lag < part.products.size(); ++lag)
            part.products[lag] += x * padded[n + lag];
        part.leftEnergy += x * x;
        part.rightEnergy += square(padded[n + reach]);
    }

    BandIacc result{0, early.peak(), late.peak(), {}};
    early.add(late);
    result.whole = early.peak();
    return result;
}
} // namespace tailfit
