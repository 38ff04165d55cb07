#include "Training/Examples.h"

#include "Dsp/Fft.h"

#include <functional>
#include <utility>

namespace tailfit::training
{
namespace
{
constexpr size_t numNoises = 32, noiseSamples = 3 << 17;

/** Returns a gain in decibels at a frequency in hertz. */
using Colour = std::function<double(double)>;

Colour randomColour(double depthDb, Chance& chance)
{
    std::array<double, 20> knotsDb{};
    const auto tiltDb = chance.normal(0, depthDb / 2);
    for (size_t knot = 1; knot < knotsDb.size(); ++knot)
        knotsDb[knot] = 0.8 * knotsDb[knot - 1] + chance.normal(0, 0.6 * depthDb);
    return [=](double hz)
    {
        const auto place = 2 * std::log2(std::max(hz / 16, 1.0));
        const auto knot = static_cast<size_t>(place);
        return tiltDb * (place / 2 - 5) +
               std::lerp(knotsDb[knot], knotsDb[knot + 1], place - static_cast<double>(knot));
    };
}

/** A microphone and a channel, which may be as narrow as a telephone's. */
Colour randomChannel(Chance& chance)
{
    const auto colour = randomColour(chance.uniform(0, 4), chance);
    const auto lowHz = chance.happens(0.2) ? chance.uniform(100, 350) : chance.uniform(20, 80);
    return [=](double hz) { return colour(hz) - powerToDb(1 + square(square(lowHz / (hz + 1)))); };
}

/** Convolves the samples with a response and a colour, and keeps their length. */
void applyFilters(Samples& samples, const Samples& response, const Colour& colour)
{
    // Few different sizes are used, so that their plans stay cached.
    constexpr size_t sizeStep = 1 << 15, binsPerKnot = 64;
    const auto length = std::min(response.size(), samples.size());
    const RealFft fft(
        fastFftSize((samples.size() + length + 1000) / sizeStep * sizeStep + sizeStep));
    AlignedVector<float> padded(fft.size());
    AlignedVector<Complex> spectrum(fft.numBins()), filter(fft.numBins(), 1.0f);
    if (length > 0)
    {
        std::copy_n(response.begin(), length, padded.begin());
        fft.forward(padded.data(), filter.data());
    }
    std::copy(samples.begin(), samples.end(), padded.begin());
    fft.forward(padded.data(), spectrum.data());

    const auto size = static_cast<double>(fft.size());
    const auto gainAt = [&](size_t bin)
    {
        return static_cast<float>(dbToGain(colour(matchRate * static_cast<double>(bin) / size)) /
                                  size);
    };
    auto next = gainAt(0);
    for (size_t start = 0; start < spectrum.size(); start += binsPerKnot)
    {
        const auto gain = std::exchange(next, gainAt(start + binsPerKnot));
        const auto count = static_cast<int>(std::min(binsPerKnot, spectrum.size() - start));
        for (auto k = 0; k < count; ++k)
            spectrum[start + k] = multiply(spectrum[start + k], filter[start + k]) *
                                  (gain + (next - gain) * static_cast<float>(k) / binsPerKnot);
    }
    fft.inverse(spectrum.data(), padded.data());
    std::copy_n(padded.begin(), samples.size(), samples.begin());
}

void compress(Samples& samples, Chance& chance)
{
    constexpr size_t block = 16;
    const auto thresholdDb = powerToDb(meanPower(samples)) + chance.uniform(-12, 6);
    const auto slope = 1 - 1 / chance.logUniform(1.5, 8);
    const auto attack = 0.001 / chance.logUniform(0.001, 0.03);
    const auto release = 0.001 / chance.logUniform(0.03, 0.4);
    double power = 0, reductionDb = 0;
    for (size_t start = 0; start + block <= samples.size(); start += block)
    {
        auto part = Eigen::Array<float, block, 1>::Map(&samples[start]);
        power += 0.2 * (part.square().mean() - power);
        const auto wantedDb = slope * std::max(powerToDb(power) - thresholdDb, 0.0);
        reductionDb += (wantedDb - reductionDb) * (wantedDb > reductionDb ? attack : release);
        part *= static_cast<float>(dbToGain(-reductionDb));
    }
}

/** Imitates a lossy codec: it cuts the top off the spectrum, and rounds each band of each frame in
    steps that follow the band's level. */
void encodeLossily(Samples& samples, Chance& chance)
{
    const auto hop = size_t{128} << chance.below(3);
    const auto topHz = chance.happens(0.5) ? matchRate : chance.uniform(3300, 7500);
    const auto coarseness = static_cast<float>(chance.logUniform(0.1, 1.5));
    const RealFft fft(2 * hop);
    const auto size = static_cast<Eigen::Index>(fft.size());
    const Eigen::ArrayXf window =
        (Eigen::ArrayXf::LinSpaced(size, 0.5f, size - 0.5f) * static_cast<float>(pi / size)).sin();
    AlignedVector<float> frame(fft.size());
    AlignedVector<Complex> bins(fft.numBins());
    auto frameValues = Eigen::ArrayXf::Map(frame.data(), size);
    Samples output(samples.size());
    for (size_t start = 0; start + fft.size() <= samples.size(); start += hop)
    {
        frameValues = window * Eigen::ArrayXf::Map(&samples[start], size);
        fft.forward(frame.data(), bins.data());
        for (size_t first = 0, count = 0; first < bins.size(); first += count)
        {
            count = std::min(4 + first / 6, bins.size() - first);
            auto band = Eigen::ArrayXf::Map(reinterpret_cast<float*>(&bins[first]),
                                            2 * static_cast<Eigen::Index>(count));
            const auto step = coarseness * std::sqrt(band.square().mean()) + 1e-15f;
            const auto isKept = static_cast<double>(first) * matchRate / size < topHz;
            band = (band / step).rint() * (isKept ? step : 0);
        }
        fft.inverse(bins.data(), frame.data());
        Eigen::ArrayXf::Map(&output[start], size) += window * frameValues / size;
    }
    samples = std::move(output);
}

Samples makeBackgroundNoise(bool isPink, Chance& chance)
{
    Samples noise(noiseSamples);
    std::generate(noise.begin(), noise.end(), [&] { return chance.noise(); });
    const auto colour = randomColour(isPink ? 0 : 4, chance);
    const auto slope = isPink ? 1 : chance.uniform(0, 2);
    applyFilters(noise, {},
                 [&](double hz) { return colour(hz) - slope * powerToDb(std::max(hz, 50.0)); });

    // Hum, and a level that drifts as traffic's does.
    const auto hum = !isPink && chance.happens(0.3) ? std::sqrt(meanPower(noise)) : 0;
    const auto humHz = chance.happens(0.5) ? 100 : 120;
    const auto drift = isPink ? 0 : chance.uniform(0, 0.4), driftHz = chance.logUniform(0.05, 1);
    for (size_t n = 0; n < noise.size() && !isPink; ++n)
    {
        const auto turn = twoPi * static_cast<double>(n) / matchRate;
        noise[n] = static_cast<float>(noise[n] * (1 + drift * std::sin(driftHz * turn)) +
                                      hum * std::max(std::sin(humHz * turn), -0.3));
    }
    const auto scale = static_cast<float>(1 / std::sqrt(meanPower(noise)));
    for (auto& sample : noise)
        sample *= scale;
    return noise;
}
} // namespace

ExampleMaker::ExampleMaker(uint64_t seedToUse)
    : seed(seedToUse), setUpChance(seed), rooms(setUpChance)
{
    for (size_t which = 0; which < numNoises; ++which)
        noises.push_back(makeBackgroundNoise(which % 2 == 0, setUpChance));
}

void ExampleMaker::addNoise(Samples& samples, size_t which, double belowDb, Chance& chance) const
{
    const auto gain = static_cast<float>(std::sqrt(meanPower(samples)) * dbToGain(-belowDb));
    const auto* noise = &noises[which][chance.below(noiseSamples - samples.size())];
    for (size_t n = 0; n < samples.size(); ++n)
        samples[n] += gain * noise[n];
}

Example ExampleMaker::makeForTraining(const Sources& sources, uint64_t number) const
{
    Chance chance(seed, 2 * number + 1);
    Example example;
    const auto lot = chance.uniform();
    example.kind = lot < 0.6   ? SourceKind::speech
                   : lot < 0.8 ? SourceKind::drums
                               : SourceKind::music;
    example.isDry = chance.happens(0.06);
    const auto response = example.isDry ? rooms.drawStudio(chance) : rooms.drawRoom(chance);
    if (!example.isDry)
        example.labels = measureLabels(response);

    // A recording may start in the middle of the sound, and may go on after it.
    const auto length =
        samplesIn(chance.happens(0.2) ? chance.uniform(2, 6) : chance.uniform(5, 16));
    const auto skipped = chance.happens(0.4) ? samplesIn(chance.uniform(0, 1.5)) : 0;
    const auto after = chance.happens(0.15) ? chance.below(length / 4) : 0;
    auto samples = sources.draw(example.kind, skipped + length - after, chance);
    addNoise(samples, chance.below(numNoises), chance.uniform(35, 80), chance);
    samples.resize(skipped + length);
    applyFilters(samples, response, randomChannel(chance));
    samples.erase(samples.begin(), samples.begin() + static_cast<ptrdiff_t>(skipped));

    const auto isClean = chance.happens(example.isDry ? 0.6 : 0.12);
    addNoise(samples, chance.below(numNoises),
             isClean ? chance.uniform(40, 80) : chance.uniform(8, 42), chance);
    if (chance.happens(0.12))
        compress(samples, chance);
    if (chance.happens(0.15))
        encodeLossily(samples, chance);
    example.features = extractFeatures(samples);
    return example;
}

Example ExampleMaker::makeForValidation(const Sources& sources, SourceKind kind,
                                        uint64_t number) const
{
    Chance chance(seed, 2 * number + 2);
    const auto response = rooms.drawRoom(chance);
    auto samples = sources.drawUnchanged(kind, chance);
    samples.resize(std::min(samples.size(), noiseSamples - 1));
    applyFilters(samples, response, [](double) { return 0.0; });
    addNoise(samples, 0, 30, chance);
    return {extractFeatures(samples), kind, false, measureLabels(response)};
}
} // namespace tailfit::training
