#include "Synthesis/Conditioning.h"

#include "Model/EarlySamples.h"
#include "Synthesis/ArrayCoherence.h"
#include "Synthesis/ColourCorrection.h"
#include "Synthesis/ShortTimeFft.h"

#include <utility>

namespace tailfit
{
namespace
{
/** The highest frequency that each round corrects. The low bands get the most rounds: they have the
    largest chance errors, and cost the least. */
constexpr std::array roundLimitsHz{1e6, 14000.0, 2900.0, 2900.0, 700.0, 700.0, 700.0, 700.0};

/** An array's rounds cost more. In all but the last few, its channels share their gains, and every
    second one of those also corrects its coherence, which separate gains would undo. Tuned on the
    arrays of docs/reference/spatial-accuracy.md. */
constexpr std::array arrayRoundLimitsHz{1e6, 2900.0, 1500.0, 1500.0, 700.0, 700.0, 700.0, 700.0};
constexpr size_t numSharedGainRounds = 6;

/** The reflections, echoes and colour of a fitted room leave larger errors, at any frequency. */
constexpr std::array fittedArrayRoundLimitsHz{1e6, 1e6, 1e6, 1e6, 1e6, 5800.0, 2900.0, 1500.0};

/** Corrections are zero-phase and are cut off before the onset, so a round removes only about half
    of the error in a modelled direct sound. Tuned on the rooms of docs/reference/accuracy.md. */
constexpr size_t numColourRounds = 2;

/** The octaves alone are corrected last, since they decide the early decay time. */
constexpr std::array lastOctaveLimitsHz{2900.0, 700.0, 700.0, 350.0, 350.0, 175.0, 175.0, 175.0};

/** The gains of narrow bands disturb an array's coherence, so it is corrected again with the first
    few of those passes, which then reach at least this high. */
constexpr size_t numLastCoherencePasses = 2;
constexpr double leastLastArrayLimitHz = 1400;

/** With fewer independent samples for each channel, a band cannot have the field's coherence in one
    draw, and trying so late would change its decay time. */
constexpr double leastLastSamplesPerChannel = 2.5;

/** If there is a tail, the bands up to the first frequency are corrected over the whole response.
    Those from the second on are corrected in the head before that. */
constexpr double highestWholeHz = 700, lowestHeadHz = 450;

/** The octave at 1 kHz reaches into those low bands, so it is corrected over the whole too. */
constexpr size_t numWholeOctaves = 6;

/** The first rounds also correct the tail up to these frequencies, where a mode and the noise
    around it still interfere by chance. Tuned on the rooms of docs/reference/accuracy.md. */
constexpr std::array tailLimitsHz{2200.0, 1400.0};

/** The spectrum of the whole response is faded out from this fraction of its bins. */
constexpr double wholeTaperStart = 0.7;

/** What a conditioner's spectra hold. */
enum class ConditionedPart
{
    all,
    head,
    lowBands
};

/** A loop over the parts vectorises, where one over complex numbers does not. */
void addMultiple(std::span<Complex> sums, std::span<const Complex> values, float factor)
{
    auto* to = reinterpret_cast<float*>(sums.data());
    const auto* from = reinterpret_cast<const float*>(values.data());
    for (size_t i = 0; i < 2 * values.size(); ++i)
        to[i] += factor * from[i];
}

/** The side of a widened room has onsets with nothing in them. Its samples are made from those of
    the mid and were never fitted, so forcing them to its model would change the width. */
bool isSideChannel(const ChannelModel& channel)
{
    return !channel.octaves.empty() &&
           std::ranges::all_of(channel.octaves, [](const BandDecay& octave)
                               { return octave.startSeconds > 0 && octave.onsetEnergy == 0; });
}

class Conditioner
{
public:
    Conditioner(std::span<Spectrum> drawn, const SynthesisBanks& banksToUse,
                const SynthesisContext& contextToUse, ConditionedPart partToCorrect)
        : spectra(drawn), banks(banksToUse), context(contextToUse), part(partToCorrect),
          corrections(drawn.size(), Spectrum(banks.fft.numBins())), subbands(drawn.size()),
          originals(drawn.size())
    {
        const auto& room = context.room;
        for (size_t c = 0; c < room.channels.size(); ++c)
        {
            auto fade = context.early.joinOf(c, room.sampleRate);
            if (context.early.of(c).empty() ||
                (context.early.needsReshaping && !isSideChannel(room.channels[c])))
                fade = {-leadSeconds / 2, 0};
            else
                fade.endSeconds = std::lerp(fade.startSeconds, fade.endSeconds, 0.5);
            correctionFades.push_back(fade);
        }
        if (context.waves != nullptr)
            arrayCoherence.emplace(room, banks.fft);
    }

    /** The draw is given if the spectra are its heads, and its colour is then corrected too. */
    void run(DrawnSpectra* coloured, const Progress& progress)
    {
        const auto isLow = part == ConditionedPart::lowBands;
        const auto& limitsHz = !arrayCoherence ? roundLimitsHz
                               : context.room.channels.front().colour.earlyDb.empty()
                                   ? arrayRoundLimitsHz
                                   : fittedArrayRoundLimitsHz;
        for (size_t round = 0; round < roundLimitsHz.size(); ++round)
        {
            progress.report(static_cast<double>(round) / roundLimitsHz.size(), "Drawing");
            if (coloured != nullptr && round < numColourRounds)
                addColour(*coloured, round == 0);
            sharesGains = arrayCoherence && round < numSharedGainRounds;
            const auto highestHz = !isLow                        ? limitsHz[round]
                                   : round < tailLimitsHz.size() ? tailLimitsHz[round]
                                                                 : highestWholeHz;
            if (sharesGains && round % 2 == 0)
                addArrayCoherence(highestHz);

            // Only two rounds reach the highest bands, and the second reads one band further.
            const auto lastBand = round == 0 ? context.numHeardBands : context.numHeardBands - 1;
            pass(banks.bands, context.bands, std::min(highestHz, bandCentreHz(lastBand)));
            if (round > 0)
                pass(banks.octaves, context.octaves, roundLimitsHz[round]);
        }
        for (size_t i = 0; i < lastOctaveLimitsHz.size(); ++i)
        {
            auto highestHz = lastOctaveLimitsHz[i];
            if (arrayCoherence && i < numLastCoherencePasses)
            {
                addArrayCoherence(isLow ? lastOctaveLimitsHz.front() : limitsHz[1],
                                  leastLastSamplesPerChannel);
                highestHz = std::max(highestHz, leastLastArrayLimitHz);
            }
            pass(banks.octaves, context.octaves, highestHz);
        }
    }

private:
    /** The correction is applied with that of the next pass. */
    void addColour(DrawnSpectra& drawn, bool isFirstRound)
    {
        for (size_t c = 0; c < spectra.size(); ++c)
        {
            const auto& channel = context.room.channels[c];
            if (channel.colour.earlyDb.empty() || !(isFirstRound || context.early.of(c).empty()))
                continue;
            if (!colour)
                colour.emplace(banks.fft, drawn.tailFft ? &*drawn.tailFft : nullptr);
            numPendingBins =
                std::max(numPendingBins, colour->correct(corrections[c], spectra[c],
                                                         drawn.tailFft ? &drawn.tails[c] : nullptr,
                                                         channel.colour));
        }
    }

    /** This correction too is applied with that of the next pass, so it needs one that runs. */
    void addArrayCoherence(double highestHz, double leastSamplesPerChannel = 0)
    {
        const auto isHead = part == ConditionedPart::head;
        if (isHead && highestHz <= highestWholeHz)
            return;

        for (size_t b = 0; b < banks.bands.size() && bandCentreHz(b) <= highestHz; ++b)
        {
            const auto hz = bandCentreHz(b);
            const auto skipsHead = part == ConditionedPart::lowBands && hz > highestWholeHz;
            if (!(isHead && hz < lowestHeadHz))
                numPendingBins = std::max(numPendingBins,
                                          arrayCoherence->addCorrection(
                                              b, spectra, corrections,
                                              skipsHead ? context.join->startSeconds : 0,
                                              isHead ? context.join->startSeconds : context.seconds,
                                              leastSamplesPerChannel));
        }
    }

    void pass(const FilterBank& filters, std::span<const TargetBand> targets, double highestHz)
    {
        // Passes that only the low bands need are left to whichever conditioner has those.
        const auto isHead = part == ConditionedPart::head;
        if (isHead && highestHz <= highestWholeHz)
            return;

        auto numUsedBins = std::exchange(numPendingBins, 0);
        for (size_t b = 0; b < std::min(filters.size(), targets.size()); ++b)
            if (const auto hz = filters[b].centreHz();
                hz <= highestHz && !(isHead && hz < lowestHeadHz))
            {
                const auto skipsHead = part == ConditionedPart::lowBands &&
                                       &filters == &banks.bands && hz > highestWholeHz;
                accumulateCorrections(filters[b], targets[b],
                                      skipsHead ? context.join->startSeconds : -leadSeconds);
                numUsedBins = std::max(numUsedBins, filters[b].endBin());
            }

        for (size_t c = 0; c < spectra.size() && numUsedBins > 0; ++c)
        {
            const auto count =
                banks.fft.fadeIn(corrections[c], numUsedBins, correctionFades[c].startSeconds,
                                 correctionFades[c].endSeconds);
            addMultiple(spectra[c], std::span(corrections[c]).first(count), 1);
            std::fill_n(corrections[c].begin(), count, Complex());
        }
    }

    void accumulateCorrections(const BandFilter& filter, const TargetBand& target, double from)
    {
        for (size_t c = 0; c < spectra.size(); ++c)
        {
            filter.analyse(spectra[c], subbands[c]);
            const auto* parts = reinterpret_cast<const float*>(subbands[c].samples.data());
            originals[c].assign(parts, parts + 2 * subbands[c].samples.size());
        }

        const auto until = part == ConditionedPart::head ? context.join->startSeconds : 1e6;

        // The direct sound is excluded, because mixing would leak it into the other channels.
        target.coherence.correct(
            subbands, std::max({correctionFades.front().startSeconds, directSeconds, from}), until);

        const auto startOf = [&](size_t c)
        { return std::max(correctionFades[c].startSeconds, from); };
        if (sharesGains)
            BandTarget::correctTogether(target.channels, subbands, startOf(0), until);
        for (size_t c = 0; c < spectra.size(); ++c)
        {
            if (!sharesGains)
                target.channels[c].correct(subbands[c], startOf(c), until);
            addMultiple(
                subbands[c].samples,
                {reinterpret_cast<const Complex*>(originals[c].data()), subbands[c].samples.size()},
                -1);
            filter.addTo(corrections[c], subbands[c]);
        }
    }

    std::span<Spectrum> spectra;
    const SynthesisBanks& banks;
    const SynthesisContext& context;
    ConditionedPart part;
    std::vector<Spectrum> corrections;
    std::vector<Subband> subbands;

    /** The subbands before their correction, as parts: complex numbers are copied one by one. */
    std::vector<std::vector<float>> originals;

    std::optional<ColourCorrector> colour;
    std::optional<ArrayCoherence> arrayCoherence;
    bool sharesGains = false;

    /** The corrections hold this many bins that await the next pass. */
    size_t numPendingBins = 0;

    /** For each channel, the interval over which the corrections fade in. */
    std::vector<EarlyJoin> correctionFades;
};

/** Fades out the top of a spectrum, where a hard edge would ring. */
void taperTop(Spectrum& spectrum)
{
    const auto count =
        static_cast<int>((1 - wholeTaperStart) * static_cast<double>(spectrum.size()));
    for (int k = 0; k < count; ++k)
        spectrum[spectrum.size() - 1 - k] *=
            crossoverShare(static_cast<float>(k) / static_cast<float>(count));
}

/** Returns the low bins of a head and a tail together, on the transform of the whole response. */
Spectrum lowSpectrumOf(const Spectrum& head, const PaddedFft& headFft, const Spectrum& tail,
                       const PaddedFft& lowFft)
{
    const RealFft shortFft(2 * toSamples(headFft.seconds() / 2, lowFft.sampleRate()));
    const RealFft longFft(2 * (lowFft.numBins() - 1));
    Spectrum bins(shortFft.numBins());
    std::copy_n(head.begin(), std::min(bins.size(), head.size()), bins.begin());
    taperTop(bins);

    AlignedVector<float> samples(longFft.size());
    shortFft.inverse(bins.data(), samples.data());
    bins.resize(longFft.numBins());
    longFft.forward(samples.data(), bins.data());
    const auto scale = 1 / static_cast<float>(shortFft.size());
    for (size_t k = 0; k < std::min(bins.size(), tail.size()); ++k)
        bins[k] = scale * bins[k] + tail[k];
    return bins;
}

/** Corrects the low bands from the onset to the end. The changes go to the tails. */
void conditionWhole(DrawnSpectra& drawn, const SynthesisContext& context, const Progress& progress)
{
    const SynthesisBanks banks({lowBandRate, -leadSeconds, context.seconds},
                               std::min(context.octaves.size(), numWholeOctaves));
    std::vector<Spectrum> before;
    before.reserve(drawn.heads.size());
    for (size_t c = 0; c < drawn.heads.size(); ++c)
        before.push_back(
            lowSpectrumOf(drawn.heads[c], context.head.fft, drawn.tails[c], banks.fft));

    auto changes = before;
    Conditioner(changes, banks, context, ConditionedPart::lowBands).run(nullptr, progress);
    for (size_t c = 0; c < changes.size(); ++c)
    {
        addMultiple(changes[c], before[c], -1);
        taperTop(changes[c]);
        for (size_t k = 0; k < std::min(changes[c].size(), drawn.tails[c].size()); ++k)
            drawn.tails[c][k] += changes[c][k];
    }
}
} // namespace

void condition(DrawnSpectra& drawn, const SynthesisContext& context, const Progress& progress)
{
    if (!context.join)
        return Conditioner(drawn.heads, context.head, context, ConditionedPart::all)
            .run(&drawn, progress);

    Conditioner(drawn.heads, context.head, context, ConditionedPart::head)
        .run(&drawn, progress.part(0, 0.6));
    conditionWhole(drawn, context, progress.part(0.6, 1));
}
} // namespace tailfit
