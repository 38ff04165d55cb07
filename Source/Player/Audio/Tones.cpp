#include "Player/Audio/Tones.h"

#include "Dsp/Maths.h"
#include "Player/Audio/AudioBlock.h"

namespace tailfit
{
namespace
{
/** A tone is 18 dB above a third of the surrounding bins on each side. Counting bins, and not
    averaging them, leaves room for the other notes of a chord. A lower prominence turns peaks of
    noise into whistles. */
constexpr float toneProminence = 64;

/** The main lobe of a tone in a lower bin overlaps its mirror image. */
constexpr size_t lowestToneBin = 4;

/** A note that starts and ends inside the window has side lobes of 0.72 of its amplitude, over
    their distance in half-widths. This leaves 6 dB for the lobes of several notes to add up. */
constexpr float sideLobeAmplitude = 1.44f;

/** Closer peaks are one note, which a new attack has split. */
constexpr double closestToneBins = 3.2;

/** Side lobes are sought within this many bins. Further out they are never prominent. */
constexpr size_t sideLobeBins = 24;

/** Tones that are 100 dB below the strongest are rounding errors. */
constexpr float faintestTonePower = 1e-10f;

bool standsAbove(float power, std::span<const float> side)
{
    const auto limit = power / toneProminence;
    int numBelow = 0;
    for (const auto other : side)
        numBelow += other < limit ? 1 : 0;
    return 3 * numBelow >= std::ssize(side);
}

/** Fits a Gaussian to three bins, which places a steady tone within 0.02 bins. */
TonePeak peakAt(std::span<const float> powers, size_t k)
{
    const auto fallTo = [&](size_t other)
    { return -std::log(std::max(powers[other] / powers[k], 1 / toneProminence)); };
    const auto below = fallTo(k - 1), above = fallTo(k + 1);
    const auto curvature = std::max(below + above, 1e-3f);
    return {static_cast<double>(k) + (below - above) / (2 * curvature), powers[k],
            std::min(std::sqrt(2 * std::numbers::ln2_v<float> / curvature),
                     static_cast<float>(sideLobeBins) / 4)};
}

void mergeSplitPeaks(std::vector<TonePeak>& tones)
{
    size_t numKept = 0;
    for (const auto tone : tones)
    {
        if (numKept == 0 || tone.bin - tones[numKept - 1].bin >= closestToneBins)
        {
            tones[numKept++] = tone;
            continue;
        }
        auto& merged = tones[numKept - 1];
        merged.power += tone.power;
        merged.bin += (tone.bin - merged.bin) * tone.power / merged.power;
    }
    tones.resize(numKept);
}

void dropSideLobes(std::vector<TonePeak>& tones)
{
    constexpr size_t numNeighbours = sideLobeBins / 2;
    std::array<bool, mostTones> isLobe{};
    for (size_t i = 0; i < tones.size(); ++i)
        for (auto j = i - std::min(i, numNeighbours); j < std::min(i + numNeighbours, tones.size());
             ++j)
            if (tones[j].power > tones[i].power &&
                std::abs(tones[i].bin - tones[j].bin) < sideLobeBins &&
                tones[i].power * square(tones[i].bin - tones[j].bin) <
                    tones[j].power * square(sideLobeAmplitude * tones[j].halfWidth))
                isLobe[i] = true;

    size_t numKept = 0;
    for (size_t i = 0; i < tones.size(); ++i)
        if (!isLobe[i])
            tones[numKept++] = tones[i];
    tones.resize(numKept);
}
} // namespace

void findTones(std::span<const float> powers, size_t numSurroundingBins,
               std::vector<TonePeak>& tones)
{
    tones.clear();
    const auto faintest = faintestTonePower * peakOf(powers.data(), powers.size());
    for (auto k = lowestToneBin; k + numSurroundingBins < powers.size() && tones.size() < mostTones;
         ++k)
    {
        const auto power = powers[k];
        const auto numBelow = std::min(k, numSurroundingBins);
        if (power > faintest && power > powers[k - 1] && power >= powers[k + 1] &&
            standsAbove(power, powers.subspan(k + 1, numSurroundingBins)) &&
            standsAbove(power, powers.subspan(k - numBelow, numBelow)))
            tones.push_back(peakAt(powers, k));
    }
    mergeSplitPeaks(tones);
    dropSideLobes(tones);
}
} // namespace tailfit
