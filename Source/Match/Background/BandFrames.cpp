#include "Match/Background/BandFrames.h"

#include "Dsp/BandPowers.h"

#include <numeric>

namespace tailfit
{
namespace
{
/** Longer frames resolve the lowest bands better, but fewer of them fit into the pauses. */
constexpr double bandFrameSeconds = 0.08;

/** More sound than this changes no estimate, and takes time and memory. */
constexpr double longestFramedSeconds = 300, longestHumSearchSeconds = 24;
constexpr double highestHumHz = 16500;

/** A frame under this power is digital silence. */
constexpr double digitalSilencePower = 1e-16;

/** Of a longer silence, only so many frames are kept. */
constexpr size_t mostSilentFrames = 50;

/** A line-up tone has this share of its power in the five bins of one peak, above this pitch. No
    voice is so pure, and the mains hum lower. */
constexpr double pureToneShare = 0.999, lowestLineUpHz = 380;

size_t bandFrameSize(double sampleRate)
{
    return 2 * fastFftSize(toSamples(bandFrameSeconds / 2, sampleRate));
}

bool isLineUpTone(std::span<const float> powers, double total, double binHz)
{
    const auto peak = static_cast<size_t>(std::ranges::max_element(powers) - powers.begin());
    if (static_cast<double>(peak) * binHz < lowestLineUpHz || peak + 3 > powers.size())
        return false;
    const auto lobe = powers.subspan(peak - 2, 5);
    return std::accumulate(lobe.begin(), lobe.end(), 0.0) > pureToneShare * total;
}
} // namespace

BandFrames::BandFrames(double sampleRate)
    : fft(hannWindow<float>(bandFrameSize(sampleRate),
                            4 / static_cast<double>(bandFrameSize(sampleRate))))
{
    binHz = sampleRate / static_cast<double>(fft.size());
    hopSeconds = 1 / (binHz * overlap);
    while (numBands < numLocationBands && bandCentreHz(numBands) < sampleRate / 2)
        ++numBands;
}

bool BandFrames::add(const Signal& block)
{
    waiting.channels.resize(std::min(block.numChannels(), bins.size()));
    for (size_t c = 0; c < waiting.numChannels(); ++c)
        waiting.channels[c].insert(waiting.channels[c].end(), block.channels[c].begin(),
                                   block.channels[c].end());

    size_t start = 0;
    for (; start + fft.size() <= waiting.numSamples(); start += fft.size() / overlap)
        addFrame(start);
    for (auto& channel : waiting.channels)
        channel.erase(channel.begin(), channel.begin() + static_cast<ptrdiff_t>(start));
    return static_cast<double>(frames.size()) * hopSeconds < longestFramedSeconds;
}

void BandFrames::addFrame(size_t start)
{
    for (size_t c = 0; c < waiting.numChannels(); ++c)
    {
        // Under a Hann window, an offset lies in the first two bins alone.
        fft.forward(waiting.channels[c], start, bins[c]);
        bins[c][1] += bins[c][0] / 2.0f;
        bins[c][0] = 0;
    }

    // A sine of amplitude 1 has a power of 1/2, and the window spreads it over 3/2 bins.
    const auto &left = bins[0], &right = bins[waiting.numChannels() - 1];
    std::vector<float> powers(left.size()), products(left.size());
    for (size_t k = 0; k < left.size(); ++k)
    {
        powers[k] = (squaredMagnitude(left[k]) + squaredMagnitude(right[k])) / 6;
        products[k] = multiply(left[k], std::conj(right[k])).real() / 3;
    }

    Frame frame;
    const auto total = std::accumulate(powers.begin(), powers.end(), 0.0);
    const auto isAudible = std::isfinite(total) && total > digitalSilencePower;
    numFramesSinceTone =
        isAudible && isLineUpTone(powers, total, binHz) ? 0 : numFramesSinceTone + 1;
    frame.isSound = isAudible && numFramesSinceTone > overlap;
    if (numFramesSinceTone == 0)
        for (auto t = frames.size() - std::min(overlap, frames.size()); t < frames.size(); ++t)
            frames[t] = {};

    numSilentFrames = frame.isSound ? 0 : numSilentFrames + 1;
    if (numSilentFrames > mostSilentFrames)
        return;

    const auto toFloat = [](double value) { return static_cast<float>(value); };
    if (frame.isSound)
    {
        std::ranges::transform(sumInBands(powers, binHz, numBands), frame.powers.begin(), toFloat);
        std::ranges::transform(sumInBands(products, binHz, numBands), frame.products.begin(),
                               toFloat);
    }
    frames.push_back(frame);

    if (static_cast<double>(lowBins.size()) * hopSeconds >= longestHumSearchSeconds)
        return;
    auto& mean =
        lowBins.emplace_back(std::min(static_cast<size_t>(highestHumHz / binHz), left.size()));
    for (size_t k = 0; k < mean.size() && frame.isSound; ++k)
        mean[k] = (left[k] + right[k]) / 2.0f;
}
} // namespace tailfit
