#include "Dsp/ArmaSpectrum.h"

#include "Dsp/Fft.h"

#include <algorithm>

namespace tailfit
{
namespace
{
/** Applies Levinson's step-up recursion. The result omits the polynomial's leading 1. */
std::vector<double> latticeToPolynomial(std::span<const double> lattice)
{
    std::vector polynomial(lattice.begin(), lattice.end());
    for (size_t order = 1; order < lattice.size(); ++order)
        for (size_t i = 0; 2 * i < order; ++i)
        {
            const auto low = polynomial[i], high = polynomial[order - 1 - i];
            polynomial[i] = low + lattice[order] * high;
            polynomial[order - 1 - i] = high + lattice[order] * low;
        }
    return polynomial;
}

AlignedVector<Complex> polynomialSpectrum(std::span<const double> polynomial, const RealFft& fft)
{
    AlignedVector<float> padded(fft.size());
    AlignedVector<Complex> spectrum(fft.numBins());
    padded[0] = 1;
    for (size_t i = 0; i < std::min(polynomial.size(), fft.size() - 1); ++i)
        padded[i + 1] = static_cast<float>(polynomial[i]);
    fft.forward(padded.data(), spectrum.data());
    return spectrum;
}
} // namespace

std::vector<float> armaPowerSpectrum(std::span<const double> lattice,
                                     std::span<const double> movingAverage, float gain,
                                     size_t fftSize)
{
    const RealFft fft(fftSize);
    const auto poles = polynomialSpectrum(latticeToPolynomial(lattice), fft);
    std::vector power(poles.size(), gain);
    if (!movingAverage.empty())
    {
        const auto zeros = polynomialSpectrum(movingAverage, fft);
        for (size_t i = 0; i < power.size(); ++i)
            power[i] *= squaredMagnitude(zeros[i]);
    }
    for (size_t i = 0; i < power.size(); ++i)
        power[i] /= squaredMagnitude(poles[i]) + 1e-30f;
    return power;
}
} // namespace tailfit
