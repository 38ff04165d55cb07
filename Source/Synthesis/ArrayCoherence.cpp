#include "Synthesis/ArrayCoherence.h"

#include "Dsp/Covariance.h"
#include "Dsp/FlatTopFilter.h"
#include "Model/DecayCurve.h"

namespace tailfit
{
namespace
{
/** Spans start at these times, from which a tail is usually measured, and then at each step of
    decay down to the last level. */
constexpr std::array firstSpanSeconds{0.0, 0.05, 0.08, 0.1};
constexpr double spanStepDb = 6, lastSpanDb = 36;

/** In a long room, a span ends by this multiple of its start. */
constexpr double longestSpanRatio = 1.5;

/** Neighbouring filters cross over in this share of a third of an octave. A narrower crossover
    rings, and changes the decay time of a short room. */
constexpr double thirdCrossoverShare = 0.6;

/** A span is left alone if it adds no more than this to the error of any pair. */
constexpr double allowedCoherenceError = 0.02;

/** Diagonal loading keeps the correction from amplifying what is nearly absent. Less of it disturbs
 * the decay of the lowest bands. */
constexpr double arrayDiagonalLoading = 0.15;

/** The loading and the filters' overlap shorten a step, so that of the real part is lengthened. A
    diffuse field has no other part. */
constexpr float realStepFactor = 1.3f;

/** The band at 50 Hz is the lowest that is corrected. */
constexpr size_t lowestCorrectedBand = 2;

Skirt skirtAboveBand(size_t band)
{
    const auto edgeHz = std::sqrt(bandCentreHz(band) * bandCentreHz(band + 1));
    const auto ratio = std::exp2(thirdCrossoverShare / 6);
    return {edgeHz / ratio, edgeHz * ratio};
}

/** Solves A X = B by Gauss-Jordan elimination, where each row holds A's and then B's, and leaves X
    in B's place. Returns false unless A is positive definite, with no pivot below the limit. At
    these sizes, Eigen's solver takes several times as long. */
bool solveRows(std::span<Complex> rows, size_t size, float leastPivot)
{
    const auto width = 2 * size;
    for (size_t p = 0; p < size; ++p)
    {
        auto* pivot = &rows[p * width];
        if (!(pivot[p].real() > leastPivot))
            return false;
        const auto scale = 1 / pivot[p].real();
        for (auto k = p; k < width; ++k)
            pivot[k] *= scale;

        const auto* from = reinterpret_cast<const float*>(pivot);
        for (size_t r = 0; r < size; ++r)
        {
            auto* to = reinterpret_cast<float*>(&rows[r * width]);
            const auto real = to[2 * p], imag = to[2 * p + 1];
            for (auto k = r == p ? 2 * width : 2 * p; k < 2 * width; k += 2)
            {
                const auto x = from[k], y = from[k + 1];
                to[k] -= real * x - imag * y;
                to[k + 1] -= real * y + imag * x;
            }
        }
    }
    return true;
}

/** Returns how many independent samples a band's tail holds for each independent channel. Channels
    that are close together count as fewer. */
double samplesPerChannelOf(const RoomModel& room, size_t band)
{
    const auto size = static_cast<double>(room.channels.size());
    auto sumOfSquaredCoherences = size;
    for (const auto pair : room.coherence[band].back().pairs)
        sumOfSquaredCoherences += 2 * squaredMagnitude(pair);

    const auto widthHz = (bandCentreHz(band + 1) - bandCentreHz(band - 1)) / 2;
    const auto seconds =
        2 * DecayCurve(room.channels.front().bands[band]).t30Seconds() / sixtyDecibels;
    return widthHz * seconds * sumOfSquaredCoherences / square(size);
}

void silenceSubbands(std::span<Subband> subbands, size_t first, size_t end)
{
    for (auto& subband : subbands)
        std::ranges::fill(std::span(subband.samples).first(end).subspan(first), Complex());
}
} // namespace

ArrayCoherence::ArrayCoherence(const RoomModel& room, const PaddedFft& fft)
    : bands(std::min(room.coherence.size(), numBandsAt(fft.sampleRate()))),
      subbands(room.channels.size())
{
    const auto scratch = std::make_shared<BandScratch>();
    for (auto b = lowestCorrectedBand; b < bands.size(); ++b)
        if (auto spans = spansOf(room, b); !spans.empty())
            bands[b] =
                Band{makeFlatTopFilter(fft, skirtAboveBand(b - 1), skirtAboveBand(b), scratch),
                     std::move(spans), samplesPerChannelOf(room, b)};
}

std::vector<ArrayCoherence::Span> ArrayCoherence::spansOf(const RoomModel& room, size_t band)
{
    std::vector<DecayCurve> curves;
    curves.reserve(room.channels.size());
    for (const auto& channel : room.channels)
        curves.emplace_back(channel.bands[band]);
    const auto t60Seconds = curves.front().t30Seconds();
    if (!(t60Seconds > 0))
        return {};

    const auto& wanted = room.coherence[band];
    std::vector edges(firstSpanSeconds.begin(), firstSpanSeconds.end());
    while (edges.back() < firstSpanSeconds.back() + t60Seconds * (lastSpanDb - spanStepDb / 2) / 60)
        edges.push_back(
            std::min(edges.back() + t60Seconds * spanStepDb / 60, longestSpanRatio * edges.back()));

    std::vector<Span> spans;
    for (size_t s = 0; s + 1 < edges.size(); ++s)
    {
        const auto start = edges[s], end = edges[s + 1];
        const auto next =
            std::ranges::upper_bound(wanted, (start + end) / 2, {}, &CoherenceSpan::startSeconds);
        std::vector<double> shares(curves.size());
        double total = 0;
        for (size_t c = 0; c < curves.size(); ++c)
            total += shares[c] = curves[c].energy(start, end) + 1e-200;
        for (auto& share : shares)
            share /= total;
        spans.push_back({start, end, 1 - dbToPower(-60 * (end - start) / t60Seconds),
                         std::prev(next)->pairs, std::move(shares)});
    }
    return spans;
}

bool ArrayCoherence::findCorrection(const Span& span, double startSeconds, double endSeconds)
{
    const auto size = subbands.size(), width = 2 * size;
    const auto sums = covariance(subbands, startSeconds, endSeconds);
    double total = 0;
    for (size_t i = 0; i < size; ++i)
        total += sums[i * size + i].real();
    if (!(total > 1e-30))
        return false;
    std::vector<double> levels(size);
    for (size_t i = 0; i < size; ++i)
        levels[i] = std::sqrt(total * span.channelShares[i]);

    // To first order, a coherence C becomes W if the channels are mixed by 1 + (W - C) / (W + C).
    // That gain is bounded even where C is singular, as it is in a short span of a narrow band.
    const auto loading = static_cast<float>(arrayDiagonalLoading / span.share);
    std::vector<Complex> rows(size * width);
    float worst = 0;
    for (size_t i = 0; i < size; ++i)
    {
        for (size_t j = 0; j <= i; ++j)
        {
            const Complex found(sums[i * size + j] * (1 / (levels[i] * levels[j])));
            const auto wanted = j < i ? span.pairs[pairIndex(i, j)] : Complex(1);
            rows[i * width + j] = wanted + found;
            rows[j * width + i] = std::conj(wanted + found);
            const auto error = wanted - found;
            const Complex step(realStepFactor * error.real(), error.imag());
            rows[i * width + size + j] = step;
            rows[j * width + size + i] = std::conj(step);
            worst = std::max(worst, squaredMagnitude(error));
        }
        rows[i * width + i] += loading;
    }
    if (std::sqrt(worst) * span.share < allowedCoherenceError ||
        !solveRows(rows, size, loading / 2))
        return false;

    std::vector<Complex> matrix(size * size);
    for (size_t i = 0; i < size; ++i)
        for (size_t j = 0; j < size; ++j)
            matrix[i * size + j] =
                static_cast<float>(levels[i] / levels[j]) * std::conj(rows[j * width + size + i]);
    mixChannels(subbands, matrix, startSeconds, endSeconds);
    return true;
}

size_t ArrayCoherence::addCorrection(size_t band, std::span<const Spectrum> spectra,
                                     std::span<Spectrum> corrections, double fromSeconds,
                                     double untilSeconds, double leastSamplesPerChannel)
{
    if (band >= bands.size() || !bands[band] ||
        bands[band]->samplesPerChannel < leastSamplesPerChannel)
        return 0;

    const auto& [filter, spans, samplesPerChannel] = *bands[band];
    for (size_t c = 0; c < spectra.size(); ++c)
        filter.analyse(spectra[c], subbands[c]);

    size_t correctedEnd = 0;
    for (const auto& span : spans)
    {
        const auto start = std::max(span.startSeconds, fromSeconds);
        const auto end = std::min(span.endSeconds, untilSeconds);
        if (end <= start || !findCorrection(span, start, end))
            continue;
        silenceSubbands(subbands, correctedEnd, subbands.front().indexOf(start));
        correctedEnd = subbands.front().indexOf(end);
    }
    if (correctedEnd == 0)
        return 0;

    silenceSubbands(subbands, correctedEnd, subbands.front().samples.size());
    for (size_t c = 0; c < spectra.size(); ++c)
        filter.addTo(corrections[c], subbands[c]);
    return filter.endBin();
}
} // namespace tailfit
