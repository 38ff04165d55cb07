#include "Analysis/Faults.h"

#include "Analysis/BandFaults.h"
#include "Analysis/FlatTail.h"
#include "Analysis/Onset.h"
#include "Dsp/Maths.h"
#include "Dsp/VectorLoops.h"
#include "Model/Response.h"

#include <array>
#include <numeric>

namespace tailfit
{
namespace
{
constexpr size_t mostCheckedChannels = 2;

/** Both responses fade out over this time at the measurement's end. */
constexpr double checkedFadeSeconds = 0.01;

/** Below this, loudspeakers give too little for a resonance to matter. */
constexpr double lowestCheckedResonanceHz = 50;

/** When a peak in one response counts as missing from the other. */
struct PeakRule
{
    /** The lowest peak that counts, and the height beyond which one is plain in any case. */
    double leastDb, plainDb;

    /** How much lower the other response may be. */
    double toleranceDb;
};

/** Lower peaks or tolerances could report the chance differences between two draws of one noise.
    Higher ones miss lost and added peaks. */
constexpr PeakRule resonanceRule{15, 21, 9}, echoRule{7, 12, 5};

/** A resonance may move by this share of its frequency, and an echo by this many blocks. */
constexpr double resonancePitchTolerance = 0.01;
constexpr size_t echoToleranceBlocks = 2;

/** Echoes are looked for in these octaves, in blocks of a millisecond. An echo's power is the mean
    over a few blocks, and its trend the mean level of many more on each side. */
constexpr double lowestEchoOctaveHz = 700, highestEchoOctaveHz = 5700, echoBlockSeconds = 0.001;
constexpr size_t echoBlocks = 4, echoTrendBlocks = 40, firstEchoBlock = 10;

/** Two faults of a kind are one if they are this close: a third of an octave, or this time. */
constexpr double sameFaultRatio = 1.3, sameEchoSeconds = 0.01;

/** Returns by how much the peak at an index exceeds all that is near it in the other list, or 0 if
    the rule allows that. */
double unmatchedDb(double height, std::span<const float> other, size_t index, size_t reach,
                   PeakRule rule)
{
    const auto first = index - std::min(index, reach);
    const auto near = other.subspan(first, std::min(index + reach + 1, other.size()) - first);
    const auto heightDb = powerToDb(height),
               otherDb = powerToDb(*std::max_element(near.begin(), near.end()));
    return std::min(heightDb, rule.plainDb) - otherDb > rule.toleranceDb ? heightDb - otherDb : 0;
}

void checkResonances(std::vector<Fault>& faults, const TailBand& band,
                     const Both<Subband>& subbands, TailSpan span)
{
    const FlatTail measured(band, subbands[0], span);
    const Both<std::vector<TailBin>> spectra{measured.spectrum(),
                                             FlatTail(band, subbands[1], span).spectrum()};
    Both<std::vector<float>> heights;
    for (size_t side = 0; side < 2; ++side)
        for (const auto& bin : spectra[side])
            heights[side].push_back(bin.prominence);

    const auto least = dbToPower(resonanceRule.leastDb);
    const auto binHz = spectra[0][1].hz - spectra[0][0].hz;
    for (size_t side = 0; side < 2; ++side)
        for (size_t k = 0; k < heights[side].size(); ++k)
        {
            const auto hz = spectra[side][k].hz;
            if (heights[side][k] < least || hz < lowestCheckedResonanceHz ||
                heights[side][k] < measured.criticalRatio(hz))
                continue;
            const auto reachHz =
                std::max(resonancePitchTolerance * hz, 1 / measured.frameSeconds());
            if (const auto errorDb = unmatchedDb(heights[side][k], heights[1 - side], k,
                                                 toSamples(reachHz, 1 / binHz), resonanceRule);
                errorDb > 0)
                faults.push_back(
                    {side == 0 ? Fault::Kind::lostResonance : Fault::Kind::addedResonance, hz, 0,
                     errorDb});
        }
}

/** Adds a band's power over its trend, in each block, to a weighted sum. */
void addRelief(std::span<float> sums, const Subband& subband, double weight)
{
    const auto energies =
        subband.energies(evenEdges(0, echoBlockSeconds, sums.size() + echoBlocks));
    std::vector<double> powers(sums.size()), logSums(sums.size() + 1);
    for (size_t k = 0; k < powers.size(); ++k)
    {
        const auto blocks = std::span(energies).subspan(k, echoBlocks);
        powers[k] = std::accumulate(blocks.begin(), blocks.end(), 1e-60);
    }
    auto trends = powers;
    vectorLoops().logarithms(trends);
    std::partial_sum(trends.begin(), trends.end(), logSums.begin() + 1);

    // The trend's window stays symmetric, so that a steady decay has no relief at either end.
    for (size_t k = 0; k < powers.size(); ++k)
    {
        const auto reach = std::min({echoTrendBlocks, k, powers.size() - 1 - k});
        trends[k] =
            (logSums[k + reach + 1] - logSums[k - reach]) / static_cast<double>(2 * reach + 1);
    }
    vectorLoops().exponentials(trends);
    for (size_t k = 0; k < powers.size(); ++k)
        sums[k] += static_cast<float>(weight * std::min(powers[k] / trends[k], 1e6));
}

void checkEchoes(std::vector<Fault>& faults, const Both<std::vector<float>>& reliefs)
{
    const auto least = dbToPower(echoRule.leastDb);
    for (size_t side = 0; side < 2; ++side)
        for (auto k = firstEchoBlock; k < reliefs[side].size(); ++k)
            if (reliefs[side][k] > least)
                if (const auto errorDb = unmatchedDb(reliefs[side][k], reliefs[1 - side], k,
                                                     echoToleranceBlocks, echoRule);
                    errorDb > 0)
                    faults.push_back(
                        {side == 0 ? Fault::Kind::lostEcho : Fault::Kind::addedEcho, 0,
                         echoBlockSeconds * (static_cast<double>(k) + echoBlocks / 2.0), errorDb});
}

void checkTails(std::vector<Fault>& faults, std::span<const TailBand> bank,
                const Both<Spectrum>& spectra, double seconds)
{
    Both<Subband> subbands;
    Both<std::vector<float>> reliefs;
    double reliefWeight = 0;

    // From the top down, because the highest of the echoes' octaves is the first to die away.
    for (auto band = bank.rbegin(); band != bank.rend(); ++band)
    {
        band->filter.analyse(spectra[0], subbands[0]);
        const auto span =
            findTailSpan(*band, subbands[0], seconds, checkedDepthDb, checkedMarginDb);
        if (!span)
            continue;
        band->filter.analyse(spectra[1], subbands[1]);
        checkResonances(faults, *band, subbands, *span);

        if (band->lowHz < lowestEchoOctaveHz || band->highHz > highestEchoOctaveHz)
            continue;
        if (reliefWeight == 0)
            reliefs.fill(std::vector<float>(toSamples(span->endSeconds, 1 / echoBlockSeconds)));
        reliefWeight += band->lowHz;
        for (size_t side = 0; side < 2; ++side)
            addRelief(reliefs[side], subbands[side], band->lowHz);
    }

    for (auto& relief : reliefs)
        for (auto& value : relief)
            value /= static_cast<float>(reliefWeight);
    checkEchoes(faults, reliefs);
}

/** Keeps the largest of each group of faults that are one to a listener. */
std::vector<Fault> distinctFaults(std::vector<Fault> faults)
{
    std::stable_sort(faults.begin(), faults.end(),
                     [](const Fault& a, const Fault& b) { return a.errorDb > b.errorDb; });
    std::vector<Fault> kept;
    for (const auto& fault : faults)
    {
        const auto isSame = [&](const Fault& other)
        {
            return other.kind == fault.kind &&
                   (fault.hz > 0
                        ? std::max(fault.hz / other.hz, other.hz / fault.hz) < sameFaultRatio
                        : std::abs(fault.seconds - other.seconds) < sameEchoSeconds);
        };
        if (std::none_of(kept.begin(), kept.end(), isSame))
            kept.push_back(fault);
    }
    return kept;
}

/** The spectrum of a channel from leadSeconds before an onset, for at most a given time after. */
Spectrum spectrumFromOnset(const PaddedFft& fft, std::span<const float> samples, size_t onset,
                           double seconds, float gain)
{
    const auto lead = toSamples(leadSeconds, fft.sampleRate());
    std::vector<float> cut(lead + toSamples(seconds, fft.sampleRate()));
    for (auto n = lead - std::min(lead, onset); n < cut.size() && onset + n - lead < samples.size();
         ++n)
        cut[n] = gain * samples[onset + n - lead];

    // The end fades out, since a cut would spread a loud band into the quiet ones.
    const auto fade = std::min(toSamples(checkedFadeSeconds, fft.sampleRate()), cut.size());
    for (size_t n = 0; n < fade; ++n)
        cut[cut.size() - 1 - n] *= static_cast<float>(
            square(sineRise(static_cast<double>(n), 0, static_cast<double>(fade))));
    return fft.transform(cut);
}
} // namespace

std::vector<Fault> findFaults(const Signal& measured, const Signal& drawn)
{
    const auto clean = withoutPaddingOrOffset(measured);
    const Both<size_t> onsets{findOnset(clean), findOnset(drawn)};
    const auto seconds = static_cast<double>(clean.numSamples() - onsets[0]) / clean.sampleRate;
    if (seconds < 2 * checkedFadeSeconds)
        return {};

    const Both<PaddedFft> ffts{PaddedFft(clean.sampleRate, -leadSeconds, seconds),
                               PaddedFft(drawn.sampleRate, -leadSeconds, seconds)};
    const auto& narrower = ffts[drawn.sampleRate < clean.sampleRate ? 1 : 0];
    const auto tailBank = makeTailBank(narrower, highestCheckedHz);
    const auto modelBank = makeModelBank(narrower);

    std::vector<Fault> faults;
    for (size_t c = 0;
         c < std::min({clean.numChannels(), drawn.numChannels(), mostCheckedChannels}); ++c)
    {
        const auto peak = peakMagnitude(clean.channels[c]);
        if (!std::isnormal(peak))
            continue;

        const Both<Spectrum> spectra{
            spectrumFromOnset(ffts[0], clean.channels[c], onsets[0], seconds, 1 / peak),
            spectrumFromOnset(ffts[1], drawn.channels[c], onsets[1], seconds, 1 / peak)};
        checkTails(faults, tailBank, spectra, seconds);
        checkBands(faults, modelBank, spectra, seconds);
    }
    return distinctFaults(std::move(faults));
}
} // namespace tailfit
