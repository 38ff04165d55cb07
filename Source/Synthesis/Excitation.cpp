#include "Synthesis/Excitation.h"

#include "Dsp/Random.h"
#include "Model/Response.h"

namespace tailfit
{
namespace
{
/** The fraction of the power that is diffuse at the onset. More of it fills the gaps between the
    early reflections, and less leaves them as separate clicks. */
constexpr double initialDiffuseFraction = 0.2;

/** Full sparseness lowers that fraction by this much. */
constexpr double sparseDiffuseReduction = 0.19;

/** The lowest number of reflections per second at full sparseness. It leaves a few in every 20 ms
    to carry the energy. */
constexpr double minSparseReflectionRate = 200;

/** After this time a lone image source would be heard as a click, so every block carries its
    expected energy. A block is shorter than the 3 ms in which the ear sums energy. The room's own
    late echoes are placed by the model, not by chance. */
constexpr double evenFromSeconds = 0.05;
constexpr double evenBlockSeconds = 0.0015;

constexpr size_t gaussianTableBits = 12;
constexpr size_t gaussianTableSize = size_t{1} << gaussianTableBits;

/** Gaussian quantiles of variance 1/2. The sum of two random entries is a Gaussian sample at a
    tenth of the cost of logarithms and cosines. */
std::vector<float> makeGaussianTable()
{
    std::vector<float> table(gaussianTableSize);
    double x = 0;
    for (auto i = gaussianTableSize / 2; i < gaussianTableSize; ++i)
    {
        const auto wanted = (2 * static_cast<double>(i) + 1) / gaussianTableSize - 1;
        for (int step = 0; step < (i + 64 < gaussianTableSize ? 2 : 5); ++step)
            x += (wanted - std::erf(x)) * std::sqrt(pi) / 2 * std::exp(x * x);
        table[i] = static_cast<float>(x);
        table[gaussianTableSize - 1 - i] = -table[i];
    }
    return table;
}

std::vector<float> gaussianNoise(size_t numSamples, Random random)
{
    static const auto table = makeGaussianTable();
    std::vector<float> noise(numSamples + 1);
    for (size_t n = 0; n < numSamples; n += 2)
    {
        const auto bits = random.bits();
        const auto entry = [&](size_t i)
        { return table[(bits >> (i * gaussianTableBits)) % gaussianTableSize]; };
        noise[n] = entry(0) + entry(1);
        noise[n + 1] = entry(2) + entry(3);
    }
    noise.pop_back();
    return noise;
}

/** Scales a block of image sources to the given energy. An empty block gets one. */
void evenOut(std::span<float> images, double energy, Random random)
{
    double found = 0;
    for (const double image : images)
        found += image * image;
    if (found == 0)
    {
        images[random.below(images.size())] = random.below(2) == 0 ? 1 : -1;
        found = 1;
    }
    for (auto& image : images)
        image *= static_cast<float>(std::sqrt(energy / found));
}
} // namespace

double diffuseFractionAt(const EarlyModel& early, double seconds)
{
    // Walls scatter sound, so part of the power is diffuse from the start, and that part grows.
    const auto progress = std::min(seconds / early.mixingSeconds, 1.0);
    return std::lerp(initialDiffuseFraction - sparseDiffuseReduction * early.sparseness, 1.0,
                     progress * std::lerp(1.0, progress * progress, early.sparseness));
}

std::vector<float> drawImageSources(const EarlyModel& early, double sampleRate, size_t numSamples,
                                    uint64_t seed, size_t channel)
{
    // There is at most one reflection per sample, because a denser process is already Gaussian.
    Random random(seed, 2 * channel + 1);
    std::vector<float> images(numSamples);
    for (size_t n = 0; n < numSamples; ++n)
    {
        const auto seconds = static_cast<double>(n) / sampleRate;
        const auto rate = early.imageRate * square(seconds + early.flightSeconds);
        const auto probability =
            std::min(std::max(rate, minSparseReflectionRate * early.sparseness) / sampleRate, 1.0);
        Random image(random.bits());
        if (image.uniform() < probability)
            images[n] = static_cast<float>(
                image.gaussian() *
                std::sqrt((1 - diffuseFractionAt(early, seconds)) / probability));
    }

    const auto blockSize = std::max<size_t>(toSamples(evenBlockSeconds, sampleRate), 1);
    const auto blockSeed = Random(~seed, channel).bits();
    for (auto n = toSamples(evenFromSeconds, sampleRate); n < images.size(); n += blockSize)
    {
        const auto block = std::span(images).subspan(n, std::min(blockSize, images.size() - n));
        const auto specular = 1 - diffuseFractionAt(early, static_cast<double>(n) / sampleRate);
        evenOut(block, specular * static_cast<double>(block.size()), Random(blockSeed, n));
    }
    return images;
}

std::vector<float> drawExcitation(const EarlyModel& early, double sampleRate, size_t numSamples,
                                  uint64_t seed, size_t channel)
{
    auto samples = gaussianNoise(numSamples, Random(seed, 2 * channel));
    const auto onset = std::min(toSamples(leadSeconds, sampleRate), numSamples);
    const auto mixed = std::min(onset + toSamples(early.mixingSeconds, sampleRate), numSamples);
    const auto images = drawImageSources(early, sampleRate, mixed - onset, seed, channel);
    for (size_t n = 0; n < images.size(); ++n)
    {
        samples[onset + n] *= static_cast<float>(
            std::sqrt(diffuseFractionAt(early, static_cast<double>(n) / sampleRate)));
        samples[onset + n] += images[n];
    }
    return samples;
}
} // namespace tailfit
