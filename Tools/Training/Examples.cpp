#include "Training/Examples.h"

#include "Dsp/Fft.h"
#include "Training/Edits.h"
#include "Training/Treatments.h"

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

void ExampleMaker::addNoise(Samples& samples, size_t which, double power, Chance& chance) const
{
    const auto gain = static_cast<float>(std::sqrt(power));
    const auto* noise = &noises[which][chance.below(noiseSamples - samples.size())];
    for (size_t n = 0; n < samples.size(); ++n)
        samples[n] += gain * noise[n];
}

void ExampleMaker::addAnyNoise(Samples& samples, double power, Chance& chance) const
{
    addNoise(samples, chance.below(numNoises), power, chance);
}

Example ExampleMaker::makeForTraining(const Sources& sources, uint64_t number) const
{
    Chance chance(seed, 2 * number + 1);
    Example example;
    const auto lot = chance.uniform();
    example.kind = lot < 0.6    ? SourceKind::speech
                   : lot < 0.81 ? SourceKind::drums
                                : SourceKind::music;
    example.isDry = chance.happens(0.065);
    const auto response = example.isDry ? rooms.drawStudio(chance) : rooms.drawRoom(chance);
    if (!example.isDry)
        example.labels = measureLabels(response);

    // A recording may start in the middle of the sound, and may go on after it.
    const auto length =
        samplesIn(chance.happens(0.2) ? chance.uniform(2, 6) : chance.uniform(5, 16));
    const auto skipped = chance.happens(0.4) ? samplesIn(chance.uniform(0, 1.5)) : 0;
    const auto after = chance.happens(0.15) ? chance.below(length / 4) : 0;
    auto samples = sources.draw(example.kind, skipped + length - after, chance);
    addAnyNoise(samples, meanPower(samples) * dbToPower(-chance.uniform(35, 80)), chance);
    samples.resize(skipped + length);
    applyFilters(samples, response, randomChannel(chance));
    samples.erase(samples.begin(), samples.begin() + static_cast<ptrdiff_t>(skipped));

    const auto isClean = chance.happens(example.isDry ? 0.6 : 0.12);
    const auto power = meanPower(samples);
    const auto noiseDb = isClean ? chance.uniform(40, 80) : chance.uniform(8, 42);
    const auto isSpeech = example.kind == SourceKind::speech;
    const auto isEdited = chance.happens(isSpeech ? 0.27 : 0.12), isFilled = chance.happens(0.3);
    if (isEdited && isFilled)
        addEdits(samples, chance);
    addAnyNoise(samples, power * dbToPower(-noiseDb), chance);

    example.isTreated = chance.happens(isSpeech ? 0.18 : 0.05);
    if (example.isTreated)
    {
        const auto kind = chance.uniform();
        (kind < 0.5 ? expand : kind < 0.68 ? gate : reduceNoise)(samples, chance);
    }
    if (chance.happens(0.12))
        compress(samples, chance);
    if (isEdited && !isFilled)
        addEdits(samples, chance);

    // The noise of a later stage, such as the rounding to 16 bits.
    if (chance.happens(0.25))
        addAnyNoise(samples, power * dbToPower(-chance.uniform(55, 85)), chance);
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
    addNoise(samples, 0, meanPower(samples) * dbToPower(-30), chance);
    return {extractFeatures(samples), kind, false, false, measureLabels(response)};
}
} // namespace tailfit::training
