#include "Analysis/RoomAcoustics.h"

#include "Analysis/EchoDensity.h"
#include "Analysis/EnergyDecay.h"
#include "Analysis/Iacc.h"
#include "Analysis/Onset.h"
#include "Analysis/RootRadius.h"
#include "Dsp/Maths.h"
#include "Dsp/VectorLoops.h"
#include "Model/Response.h"

#include <numeric>

namespace tailfit
{
namespace
{
/** A decay time is reported if it exceeds the filter's own by this factor. A lower factor reports
    the filter's ringing as the room's, and a higher one leaves out the low bands of dry rooms. */
constexpr double filterRingingMargin = 1.1;

/** Longer responses are analysed in coarser blocks, to limit memory. */
constexpr double maxFineBlockSeconds = 15;

/** The late IACC is integrated over this much decay. A longer range adds little energy, and more of
    the noise. */
constexpr double iaccLateRangeDb = 30;

/** Only the sum is needed of what follows the direct sound, and longer blocks are faster. */
constexpr size_t blocksPerRestBlock = 8;

/** The search for the mixing time starts with this span. It affects only the speed. */
constexpr double firstMixingSpanSeconds = 0.064;

constexpr std::string_view analysisStage = "Analysing";

/** The properties of a band's filter. For the unfiltered response, all but the width are 0. */
struct FilterTraits
{
    double nominalHz = 0, widthHz = 0, delaySeconds = 0, ringingT60Seconds = 0;

    static FilterTraits of(FilterBand band)
    {
        return {band.nominalHz(), band.widthHz(), band.delaySeconds(), band.ringingT60Seconds()};
    }
};

LevelCurve sampleDecay(const EnergyDecay& decay)
{
    LevelCurve curve{
        analysisStepSeconds * std::ceil(decay.endSeconds() / analysisStepSeconds / 500), {}};
    std::vector<double> logs(static_cast<size_t>(decay.endSeconds() / curve.stepSeconds) + 1);
    for (size_t i = 0; i < logs.size(); ++i)
        logs[i] =
            decay.energyAfter(static_cast<double>(i) * curve.stepSeconds) / decay.totalEnergy();
    vectorLoops().logarithms(logs);
    curve.levelsDb.resize(logs.size());
    std::ranges::transform(logs, curve.levelsDb.begin(),
                           [](double value)
                           { return static_cast<float>(10 / std::numbers::ln10 * value); });
    return curve;
}

/** The direct sound is separated before filtering, because a filter rings for longer than it
    lasts. */
struct BandParts
{
    BlockEnergies whole, direct, rest;
};

/** Returns the energy of the rest, whose blocks are longer than those that the floor is for. */
double restEnergyOf(const BlockEnergies& rest, NoiseFloor floor)
{
    const auto end = (floor.endBlock + blocksPerRestBlock - 1) / blocksPerRestBlock;
    const auto numAdded = static_cast<double>(end * blocksPerRestBlock - floor.endBlock);
    floor.endBlock = end;
    floor.endEnergy *= blocksPerRestBlock * dbToPower(-floor.decayDbPerBlock * numAdded);
    floor.noiseEnergy *= blocksPerRestBlock;
    floor.decayDbPerBlock *= blocksPerRestBlock;
    return EnergyDecay(rest, floor).totalEnergy();
}

BandAcoustics measureBand(const BandParts& parts, const FilterTraits& filter, double sampleRate)
{
    BandAcoustics band{filter.nominalHz};
    const auto floor = findNoiseFloor(parts.whole, filter.widthHz);
    if (!floor)
        return band;

    const EnergyDecay decay(parts.whole, *floor);
    const auto ifSlowerThanFilter = [&](std::optional<double> seconds)
    { return seconds > filterRingingMargin * filter.ringingT60Seconds ? seconds : std::nullopt; };
    band.edtSeconds = decay.edtSeconds();
    band.t20Seconds = ifSlowerThanFilter(decay.t20Seconds());
    band.t30Seconds = ifSlowerThanFilter(decay.t30Seconds());
    band.isFilterLimited =
        (decay.t20Seconds() && !band.t20Seconds) || (decay.t30Seconds() && !band.t30Seconds);

    band.c50Db = decay.clarityDb(0.05 + filter.delaySeconds);
    band.c80Db = decay.clarityDb(0.08 + filter.delaySeconds);
    if (const auto centre = decay.centreSeconds())
    {
        band.centreSeconds = std::max(0.0, *centre - filter.delaySeconds);
        band.d50 = 1 - dbToPower(decay.levelDb(0.05 + filter.delaySeconds));

        const auto& direct = parts.direct.energies;
        const auto directEnergy = std::accumulate(direct.begin(), direct.end(), 0.0);
        const auto restEnergy = restEnergyOf(parts.rest, *floor);
        if (directEnergy > 0 && decay.endSeconds() > directSeconds)
            band.directToReverberantDb = powerToDb(directEnergy / restEnergy);
    }

    band.levelDb = powerToDb(decay.totalEnergy() * sampleRate / (2 * filter.widthHz));
    band.rangeDb = floor->rangeDb;
    band.noiseSeconds = decay.endSeconds();
    band.decay = sampleDecay(decay);
    return band;
}

class ChannelAnalyser
{
public:
    ChannelAnalyser(std::span<const float> channel, double rate)
        : whole(withoutPaddingOrOffset(channel)), sampleRate(rate), onset(findOnset(whole)),
          stepSeconds(analysisStepSeconds /
                      (whole.size() < toSamples(maxFineBlockSeconds, rate) ? 4 : 1)),
          direct(onset + toSamples(0.5, rate)), rest(whole)
    {
        const auto from = onset - std::min(onset, toSamples(leadSeconds, rate));
        const auto to = std::min(whole.size(), onset + toSamples(directSeconds, rate));
        for (auto n = from; n < to; ++n)
            direct[n] = whole[n];
        std::fill_n(rest.begin(), to, 0.0f);
    }

    ChannelAcoustics analyse(const AnalysisOptions& options, const Progress& progress) const
    {
        ChannelAcoustics result;
        result.onsetSeconds = static_cast<double>(onset) / sampleRate;
        result.broadband =
            measureBand({blockEnergies(whole, sampleRate, onset, stepSeconds),
                         blockEnergies(direct, sampleRate, 0, 1),
                         blockEnergies(rest, sampleRate, onset, blocksPerRestBlock * stepSeconds)},
                        {0, sampleRate / 2}, sampleRate);
        if (const auto seconds = result.broadband.noiseSeconds)
            result.mixingSeconds = mixingSecondsWithin(std::min(*seconds, 1.0));

        result.octaves = analyseBands(octaveBands(sampleRate), progress.part(0, 0.1));
        if (options.thirds)
            result.thirds = analyseBands(thirdOctaveBands(sampleRate), progress.part(0.1, 0.4));
        if (options.roots)
            result.rootT60Seconds = rootT60Seconds(whole, sampleRate);
        return result;
    }

private:
    /** Most rooms mix early, so the profile is made only as far as it is needed. */
    std::optional<double> mixingSecondsWithin(double seconds) const
    {
        for (auto span = firstMixingSpanSeconds;; span *= 4)
        {
            const auto found =
                echoDensity(whole, sampleRate, onset, std::min(span, seconds)).mixingSeconds();
            if (found || span >= seconds)
                return found;
        }
    }

    std::vector<BandAcoustics> analyseBands(const std::vector<FilterBand>& bands,
                                            const Progress& progress) const
    {
        progress.report(0, analysisStage);
        auto wholes = bandEnergies(whole, sampleRate, onset, bands, stepSeconds);
        progress.report(0.5, analysisStage);
        auto directs = bandEnergies(direct, sampleRate, onset, bands, 1);
        auto rests = bandEnergies(rest, sampleRate, onset, bands, blocksPerRestBlock * stepSeconds);

        std::vector<BandAcoustics> results;
        results.reserve(bands.size());
        for (size_t b = 0; b < bands.size(); ++b)
            results.push_back(
                measureBand({std::move(wholes[b]), std::move(directs[b]), std::move(rests[b])},
                            FilterTraits::of(bands[b]), sampleRate));
        return results;
    }

    std::vector<float> whole;
    double sampleRate;
    size_t onset;

    /** Short responses use finer blocks, because after a strong direct sound the EDT's evaluation
        range lasts only milliseconds. */
    double stepSeconds;
    std::vector<float> direct, rest;
};

/** Returns the end of the IACC integral: the noise floor, or the time at which the remaining energy
    is negligible compared with the late part. */
double iaccEndSeconds(const BandAcoustics& band, double splitSeconds)
{
    const auto& levels = band.decay.levelsDb;
    const auto split =
        std::min(levels.size() - 1, toSamples(splitSeconds, 1 / band.decay.stepSeconds));
    const auto end = std::find_if(levels.begin(), levels.end(),
                                  [&](float db) { return db < levels[split] - iaccLateRangeDb; });
    return std::min(*band.noiseSeconds,
                    static_cast<double>(end - levels.begin()) * band.decay.stepSeconds);
}

BandIacc iaccOfBand(const Signal& ears, size_t onset, std::optional<FilterBand> band,
                    const BandAcoustics& left, const BandAcoustics& right)
{
    if (!left.centreSeconds || !right.centreSeconds)
        return {left.hz};

    const auto rate = ears.sampleRate;
    const auto split = 0.08 + (band ? band->delaySeconds() : 0);
    const auto seconds = std::min(iaccEndSeconds(left, split), iaccEndSeconds(right, split));
    const auto end = std::min(ears.numSamples(), onset + toSamples(seconds, rate));
    const auto ear = [&](size_t c)
    {
        const auto samples = std::span(ears.channels[c]).first(end);
        return band ? filterBand(samples, rate, *band)
                    : std::vector(samples.begin(), samples.end());
    };
    auto result =
        interauralCorrelation(ear(0), ear(1), rate, onset, split, band ? band->highHz : rate / 2);
    result.hz = left.hz;
    return result;
}

void addIacc(const Signal& response, RoomAcoustics& result, const Progress& progress)
{
    const auto ears = withoutPaddingOrOffset(response);
    const auto onset = findOnset(ears);
    const auto &left = result.channels[0], &right = result.channels[1];
    const auto ofBands = [&](const std::vector<FilterBand>& bands, auto member)
    {
        std::vector<BandIacc> values;
        for (size_t b = 0; b < (left.*member).size(); ++b)
        {
            progress.report(0, analysisStage);
            values.push_back(
                iaccOfBand(ears, onset, bands[b], (left.*member)[b], (right.*member)[b]));
        }
        return values;
    };
    result.broadbandIacc = iaccOfBand(ears, onset, {}, left.broadband, right.broadband);
    result.octaveIacc = ofBands(octaveBands(ears.sampleRate), &ChannelAcoustics::octaves);
    result.thirdIacc = ofBands(thirdOctaveBands(ears.sampleRate), &ChannelAcoustics::thirds);
}
} // namespace

RoomAcoustics analyseResponse(const Signal& response, const AnalysisOptions& options,
                              const Progress& progress)
{
    const auto hasIacc = options.iacc && response.numChannels() == 2;
    const auto share =
        (hasIacc ? 0.8 : 1.0) / std::max(1.0, static_cast<double>(response.numChannels()));

    RoomAcoustics result;
    for (const auto& channel : response.channels)
    {
        const auto done = share * static_cast<double>(result.channels.size());
        result.channels.push_back(ChannelAnalyser(channel, response.sampleRate)
                                      .analyse(options, progress.part(done, done + share)));
    }
    if (hasIacc)
        addIacc(response, result, progress.part(0.8, 1));
    progress.report(1, analysisStage);
    return result;
}

LevelCurve levelCurve(const Signal& signal, size_t start, double stepSeconds)
{
    std::vector<double> sums;
    for (const auto& channel : signal.channels)
    {
        const auto blocks = blockEnergies(channel, signal.sampleRate, start, stepSeconds);
        sums.resize(blocks.energies.size());
        for (size_t n = 0; n < sums.size(); ++n)
            sums[n] += blocks.energies[n];
    }

    const auto count = stepSeconds * signal.sampleRate * static_cast<double>(signal.numChannels());
    LevelCurve curve{stepSeconds, {}};
    for (const auto sum : sums)
        curve.levelsDb.push_back(static_cast<float>(std::max(-300.0, powerToDb(sum / count))));
    return curve;
}
} // namespace tailfit
