#include "Analysis/Fidelity.h"

#include "Analysis/EnergyDecay.h"
#include "Analysis/Onset.h"
#include "Dsp/Maths.h"

namespace tailfit
{
namespace
{
/** Just-noticeable differences, from ISO 3382-1. */
constexpr double decayTimeJnd = 0.05, levelJndDb = 1;

class MeanOverChannels
{
public:
    void add(double value)
    {
        sum += value;
        count += 1;
    }

    std::optional<double> value() const
    {
        return count > 0 ? std::optional(sum / count) : std::nullopt;
    }

private:
    double sum = 0, count = 0;
};

/** Compares one octave. Each comparison adds 1 to the score if it is within the just-noticeable
    difference, and 0 otherwise. */
class OctaveComparison
{
public:
    OctaveComparison(FilterBand octave, MeanOverChannels& sharedScore)
        : band(octave), score(&sharedScore)
    {
    }

    void add(const BlockEnergies& measuredBlocks, const BlockEnergies& drawnBlocks,
             const std::optional<NoiseFloor>& floor)
    {
        if (!floor)
            return;

        auto drawnFloor = *floor;
        drawnFloor.noiseEnergy = 0;
        const EnergyDecay measured(measuredBlocks, *floor), drawn(drawnBlocks, drawnFloor);
        rangeDb.add(floor->rangeDb);

        // If the dynamic range is too small for T30, T20 is scored instead, but is not reported.
        MeanOverChannels unreported;
        if (const auto t30 = measured.t30Seconds())
            addTime(t30, drawn.t30Seconds(), measuredT30, drawnT30);
        else
            addTime(measured.t20Seconds(), drawn.t20Seconds(), unreported, unreported);
        addTime(measured.edtSeconds(), drawn.edtSeconds(), measuredEdt, drawnEdt);

        const auto split = 0.08 + band.delaySeconds();
        if (const auto c80 = measured.clarityDb(split))
            addError(drawn.clarityDb(split).value_or(0) - *c80, c80Error);
        addError(powerToDb(drawn.totalEnergy() / measured.totalEnergy()), levelError);
    }

    BandFidelity result() const
    {
        return {band.nominalHz(), measuredT30.value(), drawnT30.value(),   measuredEdt.value(),
                drawnEdt.value(), c80Error.value(),    levelError.value(), rangeDb.value()};
    }

private:
    void addTime(std::optional<double> measured, std::optional<double> drawn,
                 MeanOverChannels& measuredMean, MeanOverChannels& drawnMean)
    {
        if (!measured)
            return;
        measuredMean.add(*measured);
        if (drawn)
            drawnMean.add(*drawn);
        score->add(drawn && std::abs(*drawn / *measured - 1) <= decayTimeJnd ? 1 : 0);
    }

    void addError(double errorDb, MeanOverChannels& mean)
    {
        mean.add(errorDb);
        score->add(std::abs(errorDb) <= levelJndDb ? 1 : 0);
    }

    FilterBand band;
    MeanOverChannels* score;
    MeanOverChannels measuredT30, drawnT30, measuredEdt, drawnEdt, c80Error, levelError, rangeDb;
};
} // namespace

Fidelity compareResponses(const Signal& measured, const Signal& drawn, double lowestHz)
{
    const auto bands = octaveBands(std::min(measured.sampleRate, drawn.sampleRate), 63, 8000);
    MeanOverChannels score;
    std::vector<OctaveComparison> octaves;
    octaves.reserve(bands.size());
    for (const auto band : bands)
        octaves.emplace_back(band, score);

    const auto clean = withoutPaddingOrOffset(measured);
    const auto measuredOnset = findOnset(clean), drawnOnset = findOnset(drawn);

    for (size_t c = 0; c < std::min(clean.numChannels(), drawn.numChannels()); ++c)
    {
        const auto ofMeasured =
            bandEnergies(clean.channels[c], clean.sampleRate, measuredOnset, bands);
        std::vector<std::optional<NoiseFloor>> floors;
        size_t endBlock = 0;
        for (size_t b = 0; b < bands.size(); ++b)
            if (const auto& floor =
                    floors.emplace_back(findNoiseFloor(ofMeasured[b], bands[b].widthHz())))
                endBlock = std::max(endBlock, floor->endBlock);

        // The draw is filtered only as far as it is compared.
        const auto seconds = static_cast<double>(endBlock + 1) * analysisStepSeconds;
        const auto drawnEnd =
            std::min(drawn.numSamples(), drawnOnset + toSamples(seconds, drawn.sampleRate));
        auto ofDrawn = bandEnergies(std::span(drawn.channels[c]).first(drawnEnd), drawn.sampleRate,
                                    drawnOnset, bands);
        for (size_t b = 0; b < bands.size(); ++b)
        {
            // At equal gain, a response's sum of squares goes down as its sample rate goes up.
            for (auto& energy : ofDrawn[b].energies)
                energy *= drawn.sampleRate / clean.sampleRate;
            if (bands[b].centreHz() >= lowestHz)
                octaves[b].add(ofMeasured[b], ofDrawn[b], floors[b]);
        }
    }

    Fidelity fidelity{score.value()};
    for (const auto& octave : octaves)
        fidelity.bands.push_back(octave.result());
    return fidelity;
}
} // namespace tailfit
