#include "Dsp/Bands.h"
#include "Dsp/FilterBank.h"
#include "Dsp/Maths.h"
#include "Dsp/Statistics.h"
#include "Support/Catch.h"
#include "Support/Fixtures.h"

namespace tailfit::test
{
namespace
{
std::complex<double> directDft(std::span<const float> samples, size_t bin)
{
    std::complex<double> sum;
    for (size_t n = 0; n < samples.size(); ++n)
        sum += static_cast<double>(samples[n]) *
               std::polar(1.0, -twoPi * static_cast<double>(n * bin) /
                                   static_cast<double>(samples.size()));
    return sum;
}

std::vector<float> impulseAt(size_t index)
{
    std::vector<float> samples(index + 1);
    samples.back() = 1;
    return samples;
}
} // namespace

TEST_CASE("The real transform equals the DFT, and its inverse undoes it")
{
    const auto size = GENERATE(as<size_t>(), 2, 4, 6, 10, 12, 64, 90, 1200);
    const auto noise = whiteNoise(static_cast<double>(size), 1, 1, size).channels[0];
    const RealFft fft(size);
    AlignedVector<float> samples(noise.begin(), noise.end());
    AlignedVector<Complex> bins(fft.numBins());

    fft.forward(samples.data(), bins.data());
    for (size_t k = 0; k < bins.size(); ++k)
        REQUIRE(std::abs(std::complex<double>(bins[k]) - directDft(noise, k)) < 1e-4);

    fft.inverse(bins.data(), samples.data());
    for (size_t n = 0; n < size; ++n)
        REQUIRE(samples[n] / static_cast<float>(size) == Approx(noise[n]).margin(1e-5));
}

TEST_CASE("A long transform equals the DFT for every radix, and its inverse undoes it")
{
    // The last two have a factor, or lack one, that leaves them to FFTW.
    const auto size =
        GENERATE(as<size_t>(), 512, 640, 2560, 4096, 8192, 2520, 17640, 57600, 2816, 2700);
    const auto noise = whiteNoise(static_cast<double>(size), 2, 1, size).channels;
    AlignedVector<Complex> samples, bins(size), restored(size);
    for (size_t n = 0; n < size; ++n)
        samples.emplace_back(noise[0][n], noise[1][n]);
    const auto length = static_cast<float>(size);
    const auto rms = std::sqrt(meanPower(samples, 0, size));

    const ComplexFft fft(size);
    fft.forward(samples.data(), bins.data());
    for (size_t k = 0; k < size; k += size / 16 + 1)
    {
        const auto exact = directDft(noise[0], k) + std::complex(0.0, 1.0) * directDft(noise[1], k);
        REQUIRE(std::abs(std::complex<double>(bins[k]) - exact) < 2e-6 * rms * std::sqrt(length));
    }

    fft.inverse(bins.data(), restored.data());
    float worst = 0;
    for (size_t n = 0; n < size; ++n)
        worst = std::max(worst, std::abs(restored[n] / length - samples[n]));
    CHECK(worst < 3e-6 * rms);
}

TEST_CASE("A fast size is the next even product of 2, 3 and 5")
{
    CHECK(fastFftSize(1) == 2);
    CHECK(fastFftSize(15) == 16);
    CHECK(fastFftSize(1025) == 1080);
    CHECK(fastFftSize(48000) == 48000);
    CHECK_THROWS(RealFft(15));
}

TEST_CASE("The model's bands add up to the spectrum again")
{
    const auto rate = GENERATE(8000.0, 44100.0, 96000.0);
    const PaddedFft frame(rate, 0, 0.2);
    const auto spectrum = frame.transform(whiteNoise(rate, 1, 0.2, 1).channels[0]);
    const auto bank = makeModelBank(frame);
    REQUIRE(bank.size() == numBandsAt(rate));

    Spectrum sum(frame.numBins());
    Subband subband;
    for (const auto& filter : bank)
    {
        filter.analyse(spectrum, subband);
        filter.addTo(sum, subband);
    }

    double error = 0, energy = 0;
    for (auto k = toSamples(25, frame.seconds()); k < toSamples(0.48 * rate, frame.seconds()); ++k)
    {
        error += squaredMagnitude(sum[k] - spectrum[k]);
        energy += squaredMagnitude(spectrum[k]);
    }
    CHECK(powerToDb(error / energy) < -100);
}

TEST_CASE("A unit impulse has energy 1 in every band, around its own time")
{
    const PaddedFft frame(48000, 0, 0.5);
    const auto spectrum = frame.transform(impulseAt(12000));
    const std::array edges{-10.0, 0.15, 0.35, 10.0};
    for (const auto& filter : makeModelBank(frame))
    {
        Subband subband;
        filter.analyse(spectrum, subband);
        const auto energies = subband.energies(edges);
        CAPTURE(filter.centreHz());
        CHECK(energies[0] + energies[1] + energies[2] == Approx(1).epsilon(0.001));
        CHECK(energies[1] > 0.95);
    }
}

TEST_CASE("Octave filters are 3 dB down at their edges")
{
    const auto bank = makeOctaveBank(PaddedFft(48000, 0, 4), 7);
    REQUIRE(bank.size() == 7);
    for (size_t octave = 2; octave < bank.size(); ++octave)
    {
        const auto hz = octaveCentreHz(octave);
        CHECK(gainToDb(bank[octave].gainAt(hz)) == Approx(0).margin(0.05));
        CHECK(gainToDb(bank[octave].gainAt(hz * std::numbers::sqrt2)) == Approx(-3).margin(0.2));
        CHECK(gainToDb(bank[octave].gainAt(hz / std::numbers::sqrt2)) == Approx(-3).margin(0.2));
    }
}

TEST_CASE("A padded FFT gives its samples back")
{
    const auto noise = whiteNoise(44100, 1, 0.1, 2).channels[0];
    const PaddedFft frame(44100, -0.001, 0.1);
    const auto again = frame.samples(frame.transform(noise), 44100, noise.size());
    double worst = 0;
    for (size_t n = 0; n < noise.size(); ++n)
        worst = std::max<double>(worst, std::abs(again[n] - noise[n]));
    CHECK(worst < 1e-5);
}
} // namespace tailfit::test
