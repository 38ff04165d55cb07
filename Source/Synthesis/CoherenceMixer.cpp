#include "Synthesis/CoherenceMixer.h"

#include "Dsp/Covariance.h"
#include "Synthesis/HermitianEigen.h"

namespace tailfit
{
namespace
{
/** Diagonal loading keeps a correction from amplifying the rounding error of nearly identical
    channels. More of it leaves more of their coherence uncorrected. */
constexpr double coherenceDiagonalLoading = 0.01;

/** A span that is cut shorter than this has too few samples to estimate a covariance. */
constexpr double shortestCutSpanSeconds = 0.03;

template <typename Entry>
HermitianEigen solveCoherence(size_t size, Entry lowerEntry)
{
    std::vector<std::complex<double>> matrix(size * size);
    for (size_t i = 0; i < size; ++i)
        for (size_t j = 0; j <= i; ++j)
            matrix[i * size + j] = j < i ? lowerEntry(i, j) : 1.0;
    return {matrix, size};
}
} // namespace

CoherenceMixer::CoherenceMixer(std::span<const CoherenceSpan> coherence, size_t numChannels)
{
    for (size_t s = 0; s < coherence.size() && numChannels > 1; ++s)
    {
        const auto& pairs = coherence[s].pairs;
        if (pairs.size() != pairIndex(numChannels, 0))
            continue;

        const auto solver =
            solveCoherence(numChannels, [&](size_t i, size_t j)
                           { return std::complex<double>(pairs[pairIndex(i, j)]); });
        spans.push_back({s == 0 ? -1e3 : coherence[s].startSeconds,
                         s + 1 < coherence.size() ? coherence[s + 1].startSeconds : 1e6,
                         solver.power(0, 0.5), solver.power(coherenceDiagonalLoading, 0.5)});
    }
}

void CoherenceMixer::impose(std::span<Subband> channels) const
{
    for (const auto& span : spans)
        mixChannels(channels, span.root, span.startSeconds, span.endSeconds);
}

std::span<const Complex> CoherenceMixer::rootAt(double seconds) const
{
    for (const auto& span : spans)
        if (seconds >= span.startSeconds && seconds < span.endSeconds)
            return span.root;
    return {};
}

void CoherenceMixer::correct(std::span<Subband> channels, double fromSeconds,
                             double untilSeconds) const
{
    const auto size = channels.size();
    for (const auto& span : spans)
    {
        const auto start = std::max(span.startSeconds, fromSeconds);
        const auto end = std::min(span.endSeconds, untilSeconds);
        if (end <= start || untilSeconds - start < shortestCutSpanSeconds)
            continue;

        const auto sums = covariance(channels, start, end);
        std::vector<double> levels(size);
        for (size_t i = 0; i < size; ++i)
            levels[i] = std::sqrt(sums[i * size + i].real());

        // Silent channels are excluded from the mix.
        const auto silenceThreshold =
            1e-6 * *std::max_element(levels.begin(), levels.end()) + 1e-15;
        const auto bothHaveSignal = [&](size_t i, size_t j)
        { return levels[i] > silenceThreshold && levels[j] > silenceThreshold; };
        const auto solver = solveCoherence(
            size, [&](size_t i, size_t j)
            { return bothHaveSignal(i, j) ? sums[i * size + j] / (levels[i] * levels[j]) : 0.0; });
        const auto whitening = solver.power(coherenceDiagonalLoading, -0.5);

        std::vector<Complex> matrix(size * size);
        for (size_t i = 0; i < size; ++i)
            for (size_t j = 0; j < size; ++j)
            {
                auto& entry = matrix[i * size + j];
                for (size_t k = 0; k < size && bothHaveSignal(i, j); ++k)
                    entry += multiply(span.loadedRoot[i * size + k], whitening[k * size + j]) *
                             static_cast<float>(levels[i] / levels[j]);
            }
        mixChannels(channels, matrix, start, end);
    }
}
} // namespace tailfit
