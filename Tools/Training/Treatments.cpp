#include "Training/Treatments.h"

#include "Dsp/Statistics.h"
#include "Match/Blind/ShortTimeSpectra.h"

namespace tailfit::training
{
namespace
{
/** A downward expander. A steep one with a hold is a gate. */
struct Expander
{
    double ratio = 2, rangeDb = 80;
    double detectorSeconds = 0, attackSeconds = 0, holdSeconds = 0, releaseSeconds = 0;

    /** The threshold's distance below the highest level. */
    double thresholdDb = 20;
};

void applyExpander(Samples& samples, const Expander& expander)
{
    constexpr int block = 8;
    constexpr double blockSeconds = block / matchRate, minOverQuietDb = 4;
    using Block = Eigen::Array<float, block, 1>;
    const auto stepOf = [](double seconds)
    { return -std::expm1(-blockSeconds / (seconds + 1e-9)); };
    const auto detector = stepOf(expander.detectorSeconds), attack = stepOf(expander.attackSeconds),
               release = stepOf(expander.releaseSeconds);

    Eigen::ArrayXf levelsDb(std::ssize(samples) / block);
    double power = 0;
    for (Eigen::Index i = 0; i < levelsDb.size(); ++i)
    {
        power += detector * (Block::Map(&samples[i * block]).square().mean() + 1e-20 - power);
        levelsDb[i] = static_cast<float>(power);
    }
    levelsDb = decibelsPerNeper * levelsDb.log();
    const auto thresholdDb = std::max(levelsDb.maxCoeff() - expander.thresholdDb,
                                      quantile(levelsDb, 0.1) + minOverQuietDb);

    double reductionDb = 0, heldSeconds = expander.holdSeconds;
    auto gain = 0.0f;
    for (Eigen::Index i = 0; i < levelsDb.size(); ++i)
    {
        const auto wantedDb =
            std::clamp((expander.ratio - 1) * (thresholdDb - levelsDb[i]), 0.0, expander.rangeDb);
        heldSeconds = wantedDb > 0 ? heldSeconds + blockSeconds : 0;
        if (wantedDb < reductionDb || i == 0)
            reductionDb += (i == 0 ? 1 : attack) * (wantedDb - reductionDb);
        else if (heldSeconds > expander.holdSeconds)
            reductionDb += release * (wantedDb - reductionDb);
        const auto next = std::exp(static_cast<float>(-reductionDb) / (2 * decibelsPerNeper));
        Block::Map(&samples[i * block]) *=
            gain + (next - gain) / block * Block::LinSpaced(1, block);
        gain = next;
    }
    samples.resize(static_cast<size_t>(levelsDb.size()) * block);
}

/** Calls change() with the spectrum of each frame of two hops, and puts the frames together. */
template <typename Change>
void changeSpectra(Samples& samples, size_t hop, Change change)
{
    const RealFft fft(2 * hop);
    const auto size = static_cast<Eigen::Index>(fft.size());
    const Eigen::ArrayXf window =
        (Eigen::ArrayXf::LinSpaced(size, 0.5f, size - 0.5f) * static_cast<float>(pi / size)).sin();
    AlignedVector<float> frame(fft.size());
    AlignedVector<Complex> bins(fft.numBins());
    auto frameValues = Eigen::ArrayXf::Map(frame.data(), size);
    Samples output(samples.size());
    size_t start = 0;
    for (; start + fft.size() <= samples.size(); start += hop)
    {
        frameValues = window * Eigen::ArrayXf::Map(&samples[start], size);
        fft.forward(frame.data(), bins.data());
        change(std::span(bins));
        fft.inverse(bins.data(), frame.data());
        Eigen::ArrayXf::Map(&output[start], size) += window * frameValues / size;
    }
    output.resize(start);
    samples = std::move(output);
}

/** Returns the mean power in each bin of the quietest frames, as changeSpectra() scales it. */
Eigen::ArrayXf noiseProfile(const Samples& samples, size_t hop)
{
    const auto powers = shortTimePowers(samples, 2 * hop, 2 * hop);
    const Eigen::ArrayXf totals = powers.colwise().sum();
    const Eigen::VectorXf isQuiet = (totals <= quantile(totals, 0.07)).cast<float>();
    return (powers.matrix() * isQuiet).array() * (static_cast<float>(hop * hop) / isQuiet.sum()) +
           1e-20f;
}
} // namespace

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

void expand(Samples& samples, Chance& chance)
{
    // Some follow their detector at once, and others smooth the gain as well.
    const auto isSmoothed = chance.happens(0.5);
    applyExpander(samples, {.ratio = 1 + chance.logUniform(0.45, isSmoothed ? 3 : 2),
                            .rangeDb = chance.happens(0.6) ? 80 : chance.uniform(10, 40),
                            .detectorSeconds = chance.logUniform(0.002, 0.02),
                            .attackSeconds = isSmoothed ? chance.logUniform(0.0005, 0.01) : 0,
                            .releaseSeconds = isSmoothed ? chance.logUniform(0.005, 0.2) : 0,
                            .thresholdDb = chance.logUniform(9, 32)});
}

void gate(Samples& samples, Chance& chance)
{
    applyExpander(samples, {.ratio = chance.logUniform(6, 100),
                            .rangeDb = chance.uniform(12, 80),
                            .detectorSeconds = chance.logUniform(0.002, 0.02),
                            .attackSeconds = chance.logUniform(0.0003, 0.005),
                            .holdSeconds = chance.logUniform(0.003, 0.2),
                            .releaseSeconds = chance.logUniform(0.01, 0.3),
                            .thresholdDb = chance.uniform(15, 38)});
}

void reduceNoise(Samples& samples, Chance& chance)
{
    enum Rule
    {
        subtraction,
        wiener,
        spectralGate
    };
    const auto rule = static_cast<Rule>(chance.below(3));
    const auto hop = size_t{128} << chance.below(3);
    const Eigen::ArrayXf noise = noiseProfile(samples, hop) * chance.logUniform(1.2, 8);
    const auto leastGain = static_cast<float>(dbToGain(-chance.uniform(8, 32)));
    const auto hopSeconds = static_cast<double>(hop) / matchRate;
    const auto kept = static_cast<float>(std::exp(-hopSeconds / chance.logUniform(0.004, 0.15)));
    const auto memory = static_cast<float>(chance.uniform(0.8, 0.98));

    // A band has this many bins, and this share of its frequency more.
    const auto narrowest = chance.between(1, 4);
    const auto widening = chance.happens(0.6) ? 0 : chance.logUniform(0.1, 1);

    Eigen::ArrayXf ratios = 0 * noise, gains = ratios, wanted = ratios, lastClean = ratios;
    changeSpectra(samples, hop,
                  [&](std::span<Complex> bins)
                  {
                      auto spectrum = Eigen::ArrayXcf::Map(bins.data(), noise.size());
                      ratios = spectrum.abs2() / noise + 1e-9f;
                      for (Eigen::Index first = 0, count = 0; first < noise.size(); first += count)
                      {
                          count = std::min(narrowest + static_cast<Eigen::Index>(widening * first),
                                           noise.size() - first);
                          ratios.segment(first, count) = ratios.segment(first, count).mean();
                      }
                      if (rule == subtraction)
                          wanted = (1 - 1 / ratios).max(0.0f).sqrt();
                      else if (rule == wiener)
                          wanted = 1 - 1 / (1 + memory * lastClean +
                                            (1 - memory) * (ratios - 1).max(0.0f));
                      else
                          wanted = (ratios / 2).min(1.0f).cube();
                      gains = wanted.max(kept * gains).max(leastGain);
                      lastClean = gains.square() * ratios;
                      spectrum *= gains;
                  });
}

void encodeLossily(Samples& samples, Chance& chance)
{
    const auto hop = size_t{128} << chance.below(3);
    const auto topHz = chance.happens(0.5) ? matchRate : chance.uniform(3300, 7500);
    const auto topBin = topHz * static_cast<double>(2 * hop) / matchRate;
    const auto coarseness = static_cast<float>(chance.logUniform(0.1, 1.5));
    changeSpectra(samples, hop,
                  [&](std::span<Complex> bins)
                  {
                      for (size_t first = 0, count = 0; first < bins.size(); first += count)
                      {
                          count = std::min(4 + first / 6, bins.size() - first);
                          auto band = Eigen::ArrayXf::Map(reinterpret_cast<float*>(&bins[first]),
                                                          2 * static_cast<Eigen::Index>(count));
                          const auto step = coarseness * std::sqrt(band.square().mean()) + 1e-15f;
                          const auto isKept = static_cast<double>(first) < topBin;
                          band = (band / step).rint() * (isKept ? step : 0);
                      }
                  });
}
} // namespace tailfit::training
