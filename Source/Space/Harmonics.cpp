#include "Space/Harmonics.h"

#include <cmath>
#include <complex>

namespace tailfit
{
namespace
{
/** Evaluates the spherical harmonics up to third order in closed form, in ACN order with SN3D
    normalisation. */
std::array<double, 16> lowHarmonicsAt(const Vector3& direction)
{
    const auto [x, y, z] = direction;
    const auto root3 = std::sqrt(3.0), root15 = std::sqrt(15.0);
    const auto outer = std::sqrt(5.0 / 8), inner = std::sqrt(3.0 / 8) * (5 * z * z - 1);
    return {1,
            y,
            z,
            x,
            root3 * x * y,
            root3 * y * z,
            (3 * z * z - 1) / 2,
            root3 * x * z,
            root3 * (x * x - y * y) / 2,
            outer * y * (3 * x * x - y * y),
            root15 * x * y * z,
            inner * y,
            z * (5 * z * z - 3) / 2,
            inner * x,
            root15 * z * (x * x - y * y) / 2,
            outer * x * (x * x - 3 * y * y)};
}

/** Appends the next degree, by the recurrences of the Schmidt semi-normalised Legendre functions.
    The harmonics of orders m and -m are the real and imaginary parts of one number. */
void appendDegree(std::vector<double>& harmonics, const Vector3& direction)
{
    const auto degree = degreeOfHarmonic(harmonics.size());
    const auto at = [&](size_t l, size_t m)
    {
        return m > l ? std::complex<double>()
                     : std::complex(harmonics[l * (l + 1) + m], harmonics[l * (l + 1) - m]);
    };

    harmonics.resize((degree + 1) * (degree + 1));
    const auto n = static_cast<double>(degree);
    for (size_t m = 0; m <= degree; ++m)
    {
        const auto mSquared = static_cast<double>(m * m);
        const auto value = m == degree
                               ? std::sqrt(1 - 1 / (2 * n)) *
                                     std::complex(direction.x, direction.y) * at(degree - 1, m - 1)
                               : ((2 * n - 1) * direction.z * at(degree - 1, m) -
                                  std::sqrt((n - 1) * (n - 1) - mSquared) * at(degree - 2, m)) /
                                     std::sqrt(n * n - mSquared);
        harmonics[degree * (degree + 1) - m] = value.imag();
        harmonics[degree * (degree + 1) + m] = value.real();
    }
}
} // namespace

std::vector<double> encodingGains(const Layout& layout, const Vector3& direction)
{
    std::vector<double> gains(numChannelsOf(layout));
    const auto low = lowHarmonicsAt(direction);
    std::vector harmonics(low.begin(), low.end());
    while (harmonics.size() < gains.size())
        appendDegree(harmonics, direction);

    for (size_t acn = 0; acn < gains.size(); ++acn)
    {
        const auto [channel, gain] = harmonicChannel(layout, acn);
        gains[channel] = gain * harmonics[acn];
    }
    return gains;
}
} // namespace tailfit
