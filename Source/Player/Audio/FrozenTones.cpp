#include "Player/Audio/FrozenTones.h"

#include "Dsp/Maths.h"

namespace tailfit
{
namespace
{
/** A decaying note has skirts that fall with the square of the distance. A tone takes up to this
    much of its peak's power, on that slope and over so many bins. Less leaves noise that beats with
    the tone in a room of 1 s, and more swallows the breath around it. */
constexpr float largestSkirtPower = 2;
constexpr size_t skirtBins = 24;

/** Modulation spreads a high partial over several bins, so a skirt is at least 7 cents wide. */
constexpr double narrowestSkirtRatio = 0.004;

/** The frozen tone leads the original by this fraction of a cycle, so that their sum keeps its
    level during the crossfade. */
constexpr double toneLeadCycles = 0.2;

/** The sum of the squares of hannLobe() over all bins. */
constexpr float hannLobeEnergy = 1.5f;

/** The Hann window's spectrum at an offset in bins, against its peak. */
double hannLobe(double offset)
{
    const auto x = std::abs(offset);
    if (x < 1e-6 || std::abs(x - 1) < 1e-6)
        return 1 - x / 2;
    return std::sin(pi * x) / (pi * x * (1 - x * x));
}

double skirtWidthAt(double bin)
{
    return std::max(1.0, narrowestSkirtRatio * bin);
}

/** Tones share a bin by these weights. They fall steeply, so that a weak tone keeps its own
    energy. */
float weightOf(float power, float squaredDistance)
{
    return power / square(1 + squaredDistance);
}
} // namespace

FrozenTones::FrozenTones(size_t numChannels, size_t numBins)
    : amplitudes(numChannels, std::vector<Complex>(2 * mostTones)), tonalShares(numBins),
      totalWeights(numBins)
{
    tones.reserve(2 * mostTones);
    peaks.reserve(mostTones);
}

template <typename Visit>
void FrozenTones::forEachNearBin(double bin, Visit visit) const
{
    const auto centre = static_cast<size_t>(bin);
    const auto perBin = 1 / skirtWidthAt(bin);
    const auto end = std::min(centre + skirtBins + 1, tonalShares.size());
    for (auto k = centre - std::min(centre, skirtBins); k < end; ++k)
        visit(k, static_cast<float>(square((static_cast<double>(k) - bin) * perBin)));
}

void FrozenTones::add(double bin, std::span<const float> powers)
{
    const auto below = static_cast<size_t>(bin), nearest = static_cast<size_t>(std::lround(bin));
    if (below < lobeBins / 2 || below + lobeBins / 2 + 1 >= powers.size())
        return;

    Tone tone{bin, 0, below + 1 - lobeBins / 2, {}, {}};
    for (size_t i = 0; i < lobeBins; ++i)
    {
        const auto k = tone.firstBin + i;
        tone.lobe[i] =
            static_cast<float>((k % 2 == 0 ? 1 : -1) * hannLobe(bin - static_cast<double>(k)));
    }
    tone.power = powers[nearest] / square(tone.lobe[nearest - tone.firstBin]);

    auto peak = tone.power;
    forEachNearBin(bin, [&](size_t k, float distance)
                   { peak = distance <= 1 ? std::max(peak, powers[k]) : peak; });
    forEachNearBin(bin,
                   [&](size_t k, float distance)
                   {
                       if (powers[k] > 0)
                           tonalShares[k] =
                               std::min(1.0f, tonalShares[k] + largestSkirtPower * peak /
                                                                   (1 + distance) / powers[k]);
                       totalWeights[k] += weightOf(tone.power, distance);
                   });
    tones.push_back(tone);
}

void FrozenTones::choose(std::span<const TonePeak> inputTones, std::span<const float> powers)
{
    tones.clear();
    std::ranges::fill(tonalShares, 0.0f);
    std::ranges::fill(totalWeights, 0.0f);
    for (const auto& tone : inputTones)
        add(tone.bin, powers);

    findTones(powers, skirtBins, peaks);
    std::erase_if(peaks, [this](const auto& peak)
                  { return tonalShares[static_cast<size_t>(std::lround(peak.bin))] >= 1; });
    for (const auto& peak : peaks)
        add(peak.bin, powers);
}

void FrozenTones::extract(size_t channel, std::span<Complex> spectrum)
{
    for (size_t t = 0; t < tones.size(); ++t)
    {
        const auto& tone = tones[t];
        float energy = 0;
        forEachNearBin(tone.bin,
                       [&](size_t k, float distance)
                       {
                           if (totalWeights[k] > 0)
                               energy += weightOf(tone.power, distance) / totalWeights[k] *
                                         tonalShares[k] * squaredMagnitude(spectrum[k]);
                       });

        Complex projection;
        for (size_t i = 0; i < lobeBins; ++i)
            projection += spectrum[tone.firstBin + i] * tone.lobe[i];
        amplitudes[channel][t] =
            std::polar(std::sqrt(energy / hannLobeEnergy), std::arg(projection));
    }

    for (size_t k = 0; k < spectrum.size(); ++k)
        if (tonalShares[k] > 0)
            spectrum[k] *= std::sqrt(1 - tonalShares[k]);
}

void FrozenTones::advanceTo(double elapsedFrames, std::span<const float> gains)
{
    for (auto& tone : tones)
    {
        const auto cycles = tone.bin * elapsedFrames + toneLeadCycles;
        tone.rotation = std::polar(gains[static_cast<size_t>(tone.bin)],
                                   static_cast<float>(twoPi * (cycles - std::floor(cycles))));
    }
}

void FrozenTones::addTo(size_t channel, std::span<Complex> spectrum) const
{
    for (size_t t = 0; t < tones.size(); ++t)
    {
        const auto amplitude = multiply(amplitudes[channel][t], tones[t].rotation);
        for (size_t i = 0; i < lobeBins; ++i)
            spectrum[tones[t].firstBin + i] += amplitude * tones[t].lobe[i];
    }
}
} // namespace tailfit
