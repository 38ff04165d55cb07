#include "Playback/PairCoherence.h"

#include "Dsp/FilterBank.h"
#include "Dsp/Maths.h"
#include "Model/DecayCurve.h"

#include <numeric>

namespace tailfit
{
namespace
{
/** The width of a third-octave band over its centre frequency. */
constexpr double thirdOctaveRelativeWidth = 0.23;

/** The half-width of the smoothing window times the bandwidth. A narrower window corrects more
    closely, but its gain changes faster and spreads into other bands. */
constexpr double smoothingTimeBandwidth = 1.5;

/** The largest power gain that one correction applies. A higher limit needs fewer rounds, but blows
    up cells that are nearly empty by chance. */
constexpr double maxPairCorrectionPower = 9.0;

/** The coherence before this time is never corrected. */
constexpr double earliestPairCorrectionSeconds = 0.03;

/** From 100 Hz up, the model's bands are centred on the third-octaves. */
constexpr size_t firstThirdBand = 4;

/** Only bands whose bandwidth times decay time lies in this range are corrected. Below it, a steep
    filter would ring for longer than the room. Above it, the random error is negligible. */
constexpr double minTimeBandwidth = 20, maxTimeBandwidth = 4000;

/** The tail is corrected in cells of equal decay, and the correction fades in at its start. */
constexpr double coherenceCellDb = 0.5, coherenceFadeSeconds = 0.01;
constexpr size_t numCoherenceCells = 90, numCoherenceRounds = 6;

using PairSpectra = std::array<Spectrum, 2>;

/** Returns a third-octave filter with the steepest edges whose ringing the room's decay masks. */
BandFilter steepThirdOctaveFilter(const PaddedFft& paddedFft, double centreHz, double t30Seconds)
{
    const auto lowHz = centreHz / std::exp2(1.0 / 6), highHz = centreHz * std::exp2(1.0 / 6);
    const auto halfEdgeHz = std::clamp(10 / t30Seconds, 0.02 * centreHz, 0.1 * centreHz);
    const auto first = static_cast<size_t>((lowHz - halfEdgeHz) * paddedFft.seconds());
    const auto end = static_cast<size_t>((highHz + halfEdgeHz) * paddedFft.seconds());

    std::vector<Complex> response;
    for (auto bin = first; bin < end; ++bin)
    {
        const auto hz = static_cast<double>(bin) / paddedFft.seconds();
        const auto inside = sineRise(std::min(hz - lowHz, highHz - hz), -halfEdgeHz, halfEdgeHz);
        response.emplace_back(static_cast<float>(std::sin(pi / 2 * square(inside))));
    }
    return {paddedFft, centreHz, first, std::move(response)};
}

/** Corrects the coherence of one pair in one third-octave band. The real part of the coherence is
    the normalised difference in power between the channels' sum and their difference. The imaginary
    part is the same with one channel shifted by 90 degrees. */
class BandCoherenceCorrector
{
public:
    BandCoherenceCorrector(BandFilter filterToUse, const DecayCurve& curve, double startSeconds,
                           std::span<const CoherenceSpan> spans, size_t pair)
        : filter(std::move(filterToUse)), edges{-1e3}
    {
        const auto cellSeconds = curve.t30Seconds() * coherenceCellDb / 60;
        halfWindow = std::max<size_t>(
            2, std::lround(smoothingTimeBandwidth / (filter.bandwidthHz() * cellSeconds)));
        for (size_t cell = 0; cell < numCoherenceCells; ++cell)
        {
            const auto from = startSeconds + cellSeconds * static_cast<double>(cell);
            edges.push_back(from + cellSeconds);
            weights.push_back(1 / (curve.energy(from, edges.back()) + 1e-100));

            const auto next =
                std::ranges::upper_bound(spans.subspan(1), from, {}, &CoherenceSpan::startSeconds);
            targets.emplace_back(std::prev(next)->pairs.at(pair));
        }
    }

    size_t endBin() const { return filter.endBin(); }

    /** Records the levels that the corrections must preserve. Returns false if a channel is
        silent. */
    bool recordLevels(const PairSpectra& tail)
    {
        const auto bands = analyse(tail);
        const auto left = smoothedPowers(bands[0]), right = smoothedPowers(bands[1]);
        const auto ratio = std::accumulate(left.begin(), left.end(), 0.0) /
                           std::accumulate(right.begin(), right.end(), 1e-100);
        balance = static_cast<float>(std::sqrt(ratio));
        for (size_t cell = 0; cell < numCoherenceCells; ++cell)
            levels.push_back(left[cell] + ratio * right[cell]);
        return std::abs(powerToDb(ratio)) < 60;
    }

    void addCorrection(const PairSpectra& tail, PairSpectra& changes) const
    {
        const auto before = analyse(tail);
        auto bands = before;
        for (const auto rotation : {Complex(0, 1), Complex(1, 0)})
            correctComponent(bands, rotation);

        for (size_t c = 0; c < 2; ++c)
        {
            for (size_t n = 0; n < bands[c].samples.size(); ++n)
                bands[c].samples[n] -= before[c].samples[n];
            filter.addTo(changes[c], bands[c]);
        }
    }

private:
    std::array<Subband, 2> analyse(const PairSpectra& tail) const
    {
        std::array<Subband, 2> bands;
        for (size_t c = 0; c < 2; ++c)
            filter.analyse(tail[c], bands[c]);
        return bands;
    }

    void correctComponent(std::array<Subband, 2>& bands, Complex rotation) const
    {
        auto &left = bands[0].samples, &right = bands[1].samples;
        for (size_t n = 0; n < left.size(); ++n)
        {
            const auto rotated = multiply(right[n], rotation * balance);
            right[n] = left[n] - rotated;
            left[n] += rotated;
        }

        auto allEdges = edges;
        allEdges.push_back(1e6);
        for (size_t c = 0; c < 2; ++c)
        {
            const auto powers = smoothedPowers(bands[c]);
            std::vector<double> gains(numCoherenceCells + 1, 1);
            for (size_t cell = 0; cell < numCoherenceCells; ++cell)
            {
                const auto part = (c == 0 ? 1 : -1) * multiply(targets[cell], rotation).real();
                const auto wanted = levels[cell] * (1 + part);
                gains[cell] = std::sqrt(
                    std::clamp(wanted / (powers[cell] + 1e-100), 0.0, maxPairCorrectionPower));
            }
            bands[c].scale(allEdges, gains);
        }

        for (size_t n = 0; n < left.size(); ++n)
        {
            const auto rotated = (left[n] - right[n]) / 2.0f;
            left[n] -= rotated;
            right[n] = multiply(rotated, std::conj(rotation) / balance);
        }
    }

    /** Returns each cell's energy relative to the model's decay, smoothed with a triangular
        window. */
    std::vector<double> smoothedPowers(const Subband& band) const
    {
        const auto energies = band.energies(edges);
        std::vector<double> powers(numCoherenceCells);
        for (size_t cell = 0; cell < numCoherenceCells; ++cell)
            for (auto other = cell - std::min(cell, halfWindow - 1);
                 other < std::min(cell + halfWindow, numCoherenceCells); ++other)
            {
                const auto distance = std::max(cell, other) - std::min(cell, other);
                powers[cell] +=
                    static_cast<double>(halfWindow - distance) * weights[other] * energies[other];
            }
        return powers;
    }

    BandFilter filter;
    std::vector<double> edges, weights, levels;
    std::vector<Complex> targets;

    /** The half-width of the smoothing window in cells. It covers a few independent samples. */
    size_t halfWindow = 0;

    /** The gain that brings the right channel to the level of the left. */
    float balance = 1;
};

std::vector<BandCoherenceCorrector> makeBandCorrectors(const PaddedFft& paddedFft,
                                                       const RoomModel& room, size_t left,
                                                       const PairSpectra& tail, double startSeconds)
{
    std::vector<BandCoherenceCorrector> correctors;
    const auto& bands = room.channels[left].bands;
    for (auto b = firstThirdBand; b < std::min(bands.size(), room.coherence.size()); ++b)
    {
        const DecayCurve curve(bands[b]);
        const auto hz = bandCentreHz(b), t30 = curve.t30Seconds(),
                   timeBandwidth = thirdOctaveRelativeWidth * hz * t30;
        if (timeBandwidth < minTimeBandwidth || timeBandwidth > maxTimeBandwidth ||
            hz > 0.4 * paddedFft.sampleRate() || room.coherence[b].empty())
            continue;

        BandCoherenceCorrector corrector(steepThirdOctaveFilter(paddedFft, hz, t30), curve,
                                         startSeconds, room.coherence[b],
                                         pairIndex(left + 1, left));
        if (corrector.recordLevels(tail))
            correctors.push_back(std::move(corrector));
    }
    return correctors;
}

void correctOnePair(Signal& drawn, const Modelled& modelled, size_t left)
{
    const auto& room = modelled.model;

    // The correction starts after the direct sound and the directional early reflections.
    const auto start = std::max({earliestPairCorrectionSeconds, room.early.riseEndSeconds,
                                 modelled.early.joinOf(left, room.sampleRate).endSeconds});
    const PaddedFft paddedFft(drawn.sampleRate, -leadSeconds, drawn.seconds());

    PairSpectra tail;
    for (size_t c = 0; c < 2; ++c)
    {
        // The tail is removed from the draw here, and added back after it is corrected.
        auto& samples = drawn.channels[left + c];
        auto late = samples;
        for (size_t n = 0; n < samples.size(); ++n)
        {
            const auto seconds = static_cast<double>(n) / drawn.sampleRate - leadSeconds;
            late[n] *=
                static_cast<float>(square(sineRise(seconds, start, start + coherenceFadeSeconds)));
            samples[n] -= late[n];
        }
        tail[c] = paddedFft.transform(late);
    }

    const auto correctors = makeBandCorrectors(paddedFft, room, left, tail, start);
    for (size_t round = 0; round < numCoherenceRounds && !correctors.empty(); ++round)
    {
        PairSpectra changes{Spectrum(paddedFft.numBins()), Spectrum(paddedFft.numBins())};
        for (const auto& corrector : correctors)
            corrector.addCorrection(tail, changes);
        for (size_t c = 0; c < 2; ++c)
        {
            const auto count = paddedFft.fadeIn(changes[c], correctors.back().endBin(), start,
                                                start + coherenceFadeSeconds);
            for (size_t k = 0; k < count; ++k)
                tail[c][k] += changes[c][k];
        }
    }

    for (size_t c = 0; c < 2; ++c)
    {
        auto& samples = drawn.channels[left + c];
        const auto late = paddedFft.samples(std::move(tail[c]), drawn.sampleRate, samples.size());
        for (size_t n = 0; n < samples.size(); ++n)
            samples[n] += late[n];
    }
}
} // namespace

void correctPairCoherence(Signal& drawn, const Modelled& room)
{
    for (size_t left = 0; left + 1 < drawn.numChannels(); left += 2)
        correctOnePair(drawn, room, left);
}
} // namespace tailfit
