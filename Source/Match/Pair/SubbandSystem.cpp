#include "Match/Pair/SubbandSystem.h"

#include "Dsp/Maths.h"
#include "Match/Pair/SolverLoops.h"

#include <bit>

namespace tailfit
{
namespace
{
/** Iteration stops when the error is this fraction of the posterior's own variance. A smaller
    fraction takes more steps, for a change that the noise hides. */
constexpr double solverTolerance = 0.03;

double realProduct(const ComplexSamples& a, const ComplexSamples& b)
{
    double sum = 0;
    for (size_t n = 0; n < a.size(); ++n)
        sum += a[n].real() * b[n].real() + a[n].imag() * b[n].imag();
    return sum;
}
} // namespace

SubbandSystem::SubbandSystem(ComplexSamples dryBins, size_t numTaps, size_t numTapsBeforeOnset)
    : weights(dryBins.size()), numLeadTaps(static_cast<ptrdiff_t>(numTapsBeforeOnset)),
      fft(dryBins.size()), dry(std::move(dryBins)), autocorrelation(dry.size()),
      dryPowerBins(dry.size()), paddedTaps(dry.size()), workBins(dry.size()),
      workSamples(dry.size()), variances(numTaps)
{
    ComplexSamples powers(dry.size());
    for (size_t k = 0; k < dry.size(); ++k)
        powers[k] = squaredMagnitude(dry[k]) * static_cast<float>(dry.size());
    fft.inverse(powers.data(), autocorrelation.data());
    energy = autocorrelation.front().real() + 1e-30;

    fft.inverse(dry.data(), powers.data());
    for (auto& sample : powers)
        sample = squaredMagnitude(sample) / static_cast<float>(energy);
    fft.forward(powers.data(), dryPowerBins.data());
}

void SubbandSystem::setPrior(std::vector<float> tapVariances, double noiseVariance,
                             double tenDbTaps)
{
    variances = std::move(tapVariances);
    noise = noiseVariance;
    findHeardShares();

    // A triangular window on the autocorrelation keeps the spectrum positive.
    const auto length = std::bit_floor(
        std::min(std::max<size_t>(toSamples(1.4 * tenDbTaps, 1), 8), variances.size() / 2));
    frameFft = ComplexFft(2 * length);
    frameWindow.resize(length);
    ComplexSamples lags(2 * length), bins(2 * length);
    for (size_t n = 0; n < length; ++n)
    {
        const auto along = static_cast<double>(n) / static_cast<double>(length);
        frameWindow[n] = static_cast<float>(std::sin(pi * (along + 0.5 / length)));
        lags[n] = autocorrelation[n] * static_cast<float>((n == 0 ? 1 : 2) * (1 - along) / noise);
    }
    frameFft.forward(lags.data(), bins.data());
    frameSpectrum.resize(bins.size());
    for (size_t k = 0; k < bins.size(); ++k)
        frameSpectrum[k] = std::max(bins[k].real(), static_cast<float>(1e-5 * energy / noise));
}

void SubbandSystem::transformTaps(const ComplexSamples& taps) const
{
    std::copy(taps.begin() + numLeadTaps, taps.end(), paddedTaps.begin());
    std::copy_n(taps.begin(), numLeadTaps, paddedTaps.end() - numLeadTaps);
    fft.forward(paddedTaps.data(), workBins.data());
}

void SubbandSystem::convolve(const ComplexSamples& taps, const ComplexSamples& gains) const
{
    transformTaps(taps);
    multiplyUnfused(workBins, dry.data(), 1);
    for (size_t k = 0; k < gains.size(); ++k)
        workBins[k] = multiply(workBins[k], gains[k]);
    fft.inverse(workBins.data(), workSamples.data());
}

ComplexSamples SubbandSystem::transferFunction(const ComplexSamples& taps) const
{
    transformTaps(taps);
    return workBins;
}

ComplexSamples SubbandSystem::predict(const ComplexSamples& taps, const ComplexSamples& gains) const
{
    convolve(taps, gains);
    return workSamples;
}

ComplexSamples SubbandSystem::correlate() const
{
    weighSamples(workSamples, weights.data(), static_cast<float>(1 / noise));
    fft.forward(workSamples.data(), workBins.data());
    multiplyUnfused(workBins, dry.data(), -1);
    fft.inverse(workBins.data(), workSamples.data());
    return tapsOf(workSamples);
}

ComplexSamples SubbandSystem::tapsOf(const ComplexSamples& samples) const
{
    ComplexSamples taps(variances.size());
    std::copy(samples.end() - numLeadTaps, samples.end(), taps.begin());
    std::copy_n(samples.begin(), taps.size() - numLeadTaps, taps.begin() + numLeadTaps);
    return taps;
}

void SubbandSystem::findHeardShares()
{
    ComplexSamples samples(weights.begin(), weights.end()), bins(fft.size());
    fft.forward(samples.data(), bins.data());
    for (size_t k = 0; k < bins.size(); ++k)
        bins[k] = multiply(bins[k], std::conj(dryPowerBins[k]));
    fft.inverse(bins.data(), samples.data());

    heardShares.clear();
    for (const auto sum : tapsOf(samples))
        heardShares.push_back(std::max(sum.real() / static_cast<float>(fft.size()), 1e-3f));
}

// The data's precision varies with frequency, and the prior's with time. Within a short frame the
// prior is nearly constant, so their sum can be inverted frame by frame in the frequency domain.
ComplexSamples SubbandSystem::precondition(const ComplexSamples& residual) const
{
    const auto length = std::ssize(frameWindow), numTaps = std::ssize(residual);
    ComplexSamples result(residual.size()), frame(frameFft.size()), bins(frameFft.size());
    std::vector<float> gains(frameWindow.size());
    for (auto start = -length / 2; start < numTaps; start += length / 2)
    {
        // A frame that holds the onset takes its prior from just after it.
        const auto lowest = start + length > numLeadTaps ? numLeadTaps + 2 : 0;
        const auto middle =
            static_cast<size_t>(std::clamp<ptrdiff_t>(start + length / 2, lowest, numTaps - 1));
        const auto share = heardShares[middle];
        const auto data = static_cast<float>(energy / noise) * share, prior = 1 / variances[middle];
        const auto first = std::max<ptrdiff_t>(-start, 0), end = std::min(length, numTaps - start);

        std::fill(frame.begin(), frame.end(), Complex());
        for (auto n = first; n < end; ++n)
        {
            gains[n] =
                frameWindow[n] * std::sqrt((data + prior) / (data + 1 / variances[start + n]));
            frame[n] = gains[n] * residual[start + n];
        }
        frameFft.forward(frame.data(), bins.data());
        for (size_t k = 0; k < bins.size(); ++k)
            bins[k] *= 1 / (static_cast<float>(2 * length) * (share * frameSpectrum[k] + prior));
        frameFft.inverse(bins.data(), frame.data());
        for (auto n = first; n < end; ++n)
            result[start + n] += gains[n] * frame[n];
    }
    return result;
}

void SubbandSystem::solve(const ComplexSamples& wet, ComplexSamples& taps, int maxIterations) const
{
    convolve(taps);
    for (size_t n = 0; n < workSamples.size(); ++n)
        workSamples[n] = wet[n] - workSamples[n];
    auto residual = correlate();
    double numDetermined = 1;
    for (size_t n = 0; n < taps.size(); ++n)
    {
        residual[n] -= taps[n] / variances[n];
        numDetermined += variances[n] * energy / (variances[n] * energy + noise);
    }

    auto direction = precondition(residual);
    auto size = realProduct(residual, direction);
    for (auto i = 0; i < maxIterations && size > solverTolerance * numDetermined; ++i)
    {
        convolve(direction);
        auto change = correlate();
        for (size_t n = 0; n < taps.size(); ++n)
            change[n] += direction[n] / variances[n];
        const auto step = static_cast<float>(size / realProduct(direction, change));
        if (!std::isfinite(step))
            return;
        for (size_t n = 0; n < taps.size(); ++n)
        {
            taps[n] += step * direction[n];
            residual[n] -= step * change[n];
        }

        const auto next = precondition(residual);
        const auto nextSize = realProduct(residual, next);
        for (size_t n = 0; n < taps.size(); ++n)
            direction[n] = next[n] + static_cast<float>(nextSize / size) * direction[n];
        size = nextSize;
    }
}

SubbandSystem::WienerGain SubbandSystem::wienerGain(double variance, size_t tap) const
{
    WienerGain sums{0, 0};
    const auto scale = variance * heardShares[tap];
    for (const auto power : frameSpectrum)
    {
        const auto gain = scale * power / (scale * power + 1);
        sums.mean += gain / static_cast<double>(frameSpectrum.size());
        sums.meanSquare += gain * gain / static_cast<double>(frameSpectrum.size());
    }
    return sums;
}
} // namespace tailfit
