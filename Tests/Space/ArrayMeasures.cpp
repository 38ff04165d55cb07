#include "Space/ArrayMeasures.h"

#include "Dsp/Fft.h"
#include "Dsp/Random.h"
#include "Space/SpaceFixtures.h"

namespace tailfit::test
{
namespace
{
constexpr double metresPerSecond = 343, firstArrivalSeconds = 0.001;

double sincOf(double x)
{
    return x == 0 ? 1 : std::sin(x) / x;
}

/** A Hann-windowed sinc that reaches 16 samples. */
double interpolationWeight(double offset)
{
    return std::abs(offset) < 16 ? sincOf(pi * offset) * square(std::cos(pi * offset / 32)) : 0;
}

double metresBetween(const Vector3& a, const Vector3& b)
{
    return std::hypot(a.x - b.x, a.y - b.y, a.z - b.z);
}

double pathMetres(const RoomDesign& design, const Vector3& image, const Vector3& microphone)
{
    const auto [x, y, z] = *design.listener;
    return metresBetween(image, {x + microphone.x, y + microphone.y, z + microphone.z});
}

std::vector<double> arrivalsFrom(const Vector3& image, const RoomDesign& design,
                                 std::span<const Vector3> positions, double sampleRate)
{
    auto nearest = 1e9;
    for (const auto& position : positions)
        nearest = std::min(nearest, pathMetres(design, *design.source, position));

    std::vector<double> arrivals;
    arrivals.reserve(positions.size());
    for (const auto& position : positions)
        arrivals.push_back(sampleRate *
                           (firstArrivalSeconds +
                            (pathMetres(design, image, position) - nearest) / metresPerSecond));
    return arrivals;
}

/** The coordinates of the images along one axis, each with its number of reflections. */
std::vector<std::pair<double, int>> imagesAlong(double length, double source, double reachMetres)
{
    std::vector<std::pair<double, int>> images;
    const auto count = 1 + static_cast<int>(reachMetres / (2 * length));
    for (auto n = -count; n <= count; ++n)
    {
        images.emplace_back(2 * n * length + source, 2 * std::abs(n));
        images.emplace_back(2 * n * length - source, std::abs(n - 1) + std::abs(n));
    }
    return images;
}

void addImpulse(std::vector<float>& samples, double position, double gain)
{
    const auto whole = static_cast<ptrdiff_t>(position);
    for (auto n = std::max<ptrdiff_t>(whole - 15, 0); n < std::min(whole + 17, std::ssize(samples));
         ++n)
        samples[n] +=
            static_cast<float>(gain * interpolationWeight(static_cast<double>(n) - position));
}
} // namespace

std::vector<Vector3> positionsOf(const Layout& array)
{
    std::vector<Vector3> positions;
    for (const auto& sensor : sensorsOf(array))
        positions.push_back(sensor.position);
    return positions;
}

Signal simulateArray(const RoomDesign& design, std::span<const Vector3> positions,
                     double sampleRate, double seconds)
{
    // The walls' reflection coefficient is from Eyring's formula.
    const auto [length, width, height] = design.size;
    const auto area = 2 * (length * width + length * height + width * height);
    const auto coefficient =
        std::exp(-0.161 * length * width * height / (2 * area * *design.t60Seconds));

    auto signal = Signal::silence(sampleRate, positions.size(), toSamples(seconds, sampleRate));
    const auto reach = seconds * metresPerSecond + length + width;
    Random random(1);
    for (const auto& [x, i] : imagesAlong(length, design.source->x, reach))
        for (const auto& [y, j] : imagesAlong(width, design.source->y, reach))
            for (const auto& [z, k] : imagesAlong(height, design.source->z, reach))
            {
                const auto sign = i + j + k > 1 && random.below(2) == 0 ? -1 : 1;
                const auto arrivals = arrivalsFrom({x, y, z}, design, positions, sampleRate);
                for (size_t c = 0; c < positions.size(); ++c)
                    addImpulse(signal.channels[c], arrivals[c],
                               sign * std::pow(coefficient, i + j + k) /
                                   pathMetres(design, {x, y, z}, positions[c]));
            }
    return signal;
}

std::vector<double> simulatedArrivals(const RoomDesign& design, std::span<const Vector3> positions,
                                      double sampleRate, bool isFromFloor)
{
    const auto [x, y, z] = *design.source;
    return arrivalsFrom({x, y, isFromFloor ? -z : z}, design, positions, sampleRate);
}

double peakNear(std::span<const float> samples, double guess)
{
    double best = 0, highest = 0;
    const auto whole = static_cast<ptrdiff_t>(guess);
    for (int step = -600; step <= 600; ++step)
    {
        const auto position = static_cast<double>(whole) + step / 200.0;
        double value = 0;
        for (auto n = std::max<ptrdiff_t>(whole - 19, 0); n < whole + 20; ++n)
            value += samples[n] * interpolationWeight(static_cast<double>(n) - position);
        if (std::abs(value) > highest)
        {
            highest = std::abs(value);
            best = position;
        }
    }
    return best;
}

std::vector<double> steeredPowers(const Signal& response, std::span<const Vector3> positions,
                                  double seconds, bool hasPhaseTransform)
{
    const RealFft fft(2 * toSamples(seconds / 2, response.sampleRate));
    std::vector<AlignedVector<Complex>> spectra;
    for (const auto& channel : response.channels)
    {
        AlignedVector<float> samples(fft.size());
        std::copy_n(channel.begin(), std::min(channel.size(), samples.size()), samples.begin());
        fft.forward(samples.data(), spectra.emplace_back(fft.numBins()).data());
    }

    std::vector<double> powers(360);
    for (size_t degrees = 0; degrees < powers.size(); ++degrees)
    {
        const auto look = std::polar(1.0, static_cast<double>(degrees) * pi / 180);
        for (auto k = toSamples(500, seconds); k < toSamples(4000, seconds); ++k)
        {
            const auto wavenumber = twoPi * static_cast<double>(k) / seconds / metresPerSecond;
            std::complex<double> sum;
            for (size_t c = 0; c < spectra.size(); ++c)
            {
                const auto bin = spectra[c][k];
                const auto metres = positions[c].x * look.real() + positions[c].y * look.imag();
                sum += std::complex<double>(bin) *
                       std::polar(hasPhaseTransform ? 1 / (std::abs(bin) + 1e-20) : 1,
                                  -wavenumber * metres);
            }
            powers[degrees] += std::norm(sum);
        }
    }
    return powers;
}

double worstDiffuseError(const Signal& response, std::span<const Vector3> positions,
                         FilterBand band)
{
    std::vector<std::vector<float>> tails;
    tails.reserve(positions.size());
    for (size_t c = 0; c < positions.size(); ++c)
        tails.push_back(filterBand(partOf(response, c, 0.1), response.sampleRate, band));

    constexpr int numSteps = 32;
    double worst = 0;
    for (size_t i = 0; i < tails.size(); ++i)
        for (size_t j = 0; j < i; ++j)
        {
            const auto radiansPerHz =
                twoPi * metresBetween(positions[i], positions[j]) / metresPerSecond;
            double expected = 0;
            for (int step = 0; step < numSteps; ++step)
                expected += sincOf(radiansPerHz *
                                   std::lerp(band.lowHz, band.highHz, (step + 0.5) / numSteps)) /
                            numSteps;
            worst = std::max(worst, std::abs(correlationOf(tails[i], tails[j]) - expected));
        }
    return worst;
}
} // namespace tailfit::test
