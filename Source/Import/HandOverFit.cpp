#include "Import/HandOverFit.h"

#include "Analysis/Onset.h"
#include "Dsp/FilterBank.h"
#include "Dsp/Maths.h"
#include "Import/ResponseShape.h"
#include "Model/DecayCurve.h"
#include "Playback/HandOver.h"

namespace tailfit
{
namespace
{
/** The first cell has this product of time and bandwidth, so that its level is good to 2 dB, but
    stays within these times, so that a short file has enough cells in its lowest bands. */
constexpr double excessCellTimeBandwidth = 4;
constexpr double shortestExcessCellSeconds = 0.01, longestFirstCellSeconds = 0.12;
constexpr double excessCellStep = 0.03;

/** Noise as strong as the decay raises the level by this much. */
constexpr double crossingExcessDb = 3;

/** One cell counts for or against noise by at most these, so that neither an echo nor a final fade
    decides. The cells after the crossing must add up to the third value. With less evidence, a
    chance excess replaces a clean tail. With more, a short stretch of noise is kept. */
constexpr double mostForDb = 6, mostAgainstDb = 4, leastEvidenceDb = 15;

/** The crossfade is centred where the decay is this far above the noise. A larger margin leaves
    less noise, but replaces more of the samples. */
constexpr double handOverMarginDb = 8;

/** The direct sound and the first reflections play as recorded in every band. */
constexpr double earliestHandOverSeconds = 0.03;

/** A response that fades out is continued only if more than this share of the energy is lost. */
constexpr double audibleFadeLossDb = -35;

/** The lead is cut where it is this close to the noise, or holds no more than this energy. */
constexpr double leadNoiseMarginDb = 6, negligibleLeadDb = -70;

/** Returns the first cell of the run up to the end in which the levels, relative to a threshold,
    add up to the most. It is a cumulative-sum test for a change point. */
std::optional<size_t> startOfFinalExcess(std::span<const double> excessDb)
{
    std::optional<size_t> start;
    double sum = 0, best = leastEvidenceDb;
    for (auto cell = excessDb.size(); cell-- > 0;)
    {
        sum += std::clamp(excessDb[cell] - crossingExcessDb, -mostAgainstDb, mostForDb);
        if (sum > best)
        {
            best = sum;
            start = cell;
        }
    }
    return start;
}

std::vector<double> excessCellEdges(double bandwidthHz, double startSeconds, double endSeconds)
{
    const auto shortest = std::clamp(excessCellTimeBandwidth / bandwidthHz,
                                     shortestExcessCellSeconds, longestFirstCellSeconds);
    auto edges = CellSpacing{shortest / excessCellStep, excessCellStep}.edges(
        std::min(startSeconds, endSeconds), endSeconds);
    edges.back() = std::max(endSeconds, edges[edges.size() - 2] + 1e-6);
    return edges;
}

struct BandNoise
{
    double handOverSeconds = noHandOverSeconds, power = 0;
};

/** The noise is found in the data and not taken from the model, whose estimate of it is arbitrary
    in a file that has none, and leaves out rumble that wanders. */
BandNoise findBandNoise(const Subband& subband, const DecayCurve& curve,
                        std::span<const double> edges)
{
    const auto energies = subband.energies(edges);
    std::vector<double> excessDb;
    for (size_t cell = 0; cell < energies.size(); ++cell)
        excessDb.push_back(powerToDb(energies[cell]) -
                           powerToDb(curve.energy(edges[cell], edges[cell + 1])));

    const auto crossing = startOfFinalExcess(excessDb);
    if (!crossing)
        return {};

    const auto seconds = edges[*crossing];
    const auto earlier = curve.secondsUntil(curve.remaining(seconds) * dbToPower(handOverMarginDb));
    const auto middle = (*crossing + energies.size()) / 2;
    return {std::max(std::min(earlier, seconds), earliestHandOverSeconds + edges.front()),
            energies[middle] / (edges[middle + 1] - edges[middle])};
}

/** Sums the recorded and the modelled energy of all bands and channels, as far as each is clear of
    its noise, to find a fade-out. */
class FadeFinder
{
public:
    explicit FadeFinder(double endSeconds)
        : edges(excessCellEdges(1000, 0, endSeconds)), recorded(edges.size() - 1),
          modelled(recorded.size())
    {
    }

    void add(const Subband& subband, const DecayCurve& curve, double bandwidthHz,
             double handOverSeconds)
    {
        total += bandwidthHz * curve.totalEnergy();
        if (handOverSeconds < noHandOverSeconds)
            return;

        const auto energies = subband.energies(edges);
        for (size_t cell = 0; cell < energies.size(); ++cell)
        {
            recorded[cell] += bandwidthHz * energies[cell];
            modelled[cell] += bandwidthHz * curve.energy(edges[cell], edges[cell + 1]);
        }
        beyondEnd += bandwidthHz * curve.remaining(edges.back());
    }

    void describeEnd(HandOver& handOver) const
    {
        auto cell = recorded.size();
        auto lost = beyondEnd;
        while (cell > 1 && recorded[cell - 1] < modelled[cell - 1] * dbToPower(-crossingExcessDb))
            lost += modelled[--cell];

        // The crossfade lies before the fade, which is already under way in that cell.
        const auto isFaded = cell < recorded.size();
        handOver.usableSeconds = edges[cell] - (isFaded ? handOverHalfSeconds(edges[cell]) : 0);
        handOver.usableSeconds = std::max(handOver.usableSeconds, edges[cell] / 2);
        handOver.isContinued = !isFaded || lost > total * dbToPower(audibleFadeLossDb);
    }

private:
    std::vector<double> edges, recorded, modelled;
    double total = 0, beyondEnd = 0;
};

/** Walks back from the onset, a millisecond at a time, to where the sound starts. The noise is an
    energy per sample. */
size_t findSoundStart(const Signal& response, size_t onset, double noise)
{
    std::vector<double> before(1);
    double total = 0;
    for (size_t n = 0; n < response.numSamples(); ++n)
    {
        for (const auto& channel : response.channels)
            total += square<double>(channel[n]);
        if (n < onset)
            before.push_back(total);
    }

    const auto step = toSamples(leadSeconds, response.sampleRate);
    const auto quiet = noise * dbToPower(leadNoiseMarginDb) * static_cast<double>(step);
    auto start = onset - std::min(onset, step);
    while (start >= step && before[start] > total * dbToPower(negligibleLeadDb) &&
           before[start] - before[start - step] >= quiet)
        start -= step;
    return start < step ? 0 : start;
}

/** Returns the time after which no band plays the samples. */
double lastHeardSeconds(const HandOver& handOver)
{
    double last = 0;
    for (const auto& channel : handOver.seconds)
        last = std::max(last, std::ranges::max(channel));
    return last + 2 * handOverHalfSeconds(last);
}
} // namespace

Extended fitHandOver(Signal response, const Modelled& fitted, const Progress& progress)
{
    const auto rate = response.sampleRate;
    const auto onset = findOnset(response);
    const auto onsetSeconds = static_cast<double>(onset) / rate;
    const auto endSeconds = response.seconds() - onsetSeconds;
    const PaddedFft fft(rate, -onsetSeconds, response.seconds());
    const auto bank = makeModelBank(fft);

    Extended extended{.model = fitted.model, .hasDirect = hasDirectSound(response)};
    FadeFinder fade(endSeconds);
    Subband subband;
    double noise = 0;
    for (size_t c = 0; c < response.numChannels(); ++c)
    {
        progress.report(static_cast<double>(c) / static_cast<double>(response.numChannels()),
                        "Finding the noise");
        const auto spectrum = fft.transform(response.channels[c]);
        auto& times = extended.handOver.seconds.emplace_back();
        for (size_t b = 0; b < bank.size(); ++b)
        {
            const auto& band = fitted.model.channels[c].bands[b];
            const DecayCurve curve(band);
            const auto widthHz = bank[b].bandwidthHz();
            bank[b].analyse(spectrum, subband);
            const auto found = findBandNoise(
                subband, curve, excessCellEdges(widthHz, band.startSeconds, endSeconds));
            times.push_back(found.handOverSeconds);
            noise += found.power * 2 * widthHz / square(rate);
            fade.add(subband, curve, widthHz, found.handOverSeconds);
        }
    }
    fade.describeEnd(extended.handOver);

    const auto start = findSoundStart(response, onset, noise);
    const auto cut = fitted.preDelaySeconds > 0 ? 0 : start;
    const auto end = toSamples(onsetSeconds + lastHeardSeconds(extended.handOver), rate);
    for (auto& channel : response.channels)
    {
        channel.resize(std::min(end, channel.size()));
        std::fill_n(channel.begin(), start, 0.0f);
        channel.erase(channel.begin(), channel.begin() + static_cast<ptrdiff_t>(cut));
    }
    extended.samples = {std::move(response), static_cast<double>(onset - cut) / rate};
    return extended;
}
} // namespace tailfit
