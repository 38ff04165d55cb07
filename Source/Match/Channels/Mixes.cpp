#include "Match/Channels/Mixes.h"

#include "Dsp/Maths.h"
#include "Dsp/Statistics.h"

namespace tailfit
{
namespace
{
/** A sum of other channels must leave less than this of a mix unexplained, and this much less than
    any one channel does. Stricter limits miss a mix whose faders moved or that was compressed, and
    looser ones take the middle of three microphones for a mix. */
constexpr double maxMixResidualDb = -13, minMixImprovementDb = 7;

/** A channel that leaves less than this unexplained is a copy, as the two sides of a mono mix
    are. */
constexpr double copyResidualDb = -25;

constexpr int numDescentSweeps = 300;

using Correlations = std::vector<std::vector<double>>;

Correlations correlationsOf(const std::vector<std::vector<float>>& channels)
{
    std::vector<double> norms;
    norms.reserve(channels.size());
    for (const auto& channel : channels)
        norms.push_back(std::sqrt(sumOfSquares(channel)));

    Correlations matrix(channels.size(), std::vector<double>(channels.size(), 1));
    for (size_t i = 0; i < channels.size(); ++i)
        for (size_t j = 0; j < i; ++j)
            matrix[i][j] = matrix[j][i] =
                norms[i] * norms[j] > 0
                    ? innerProduct(channels[i], channels[j]) / (norms[i] * norms[j])
                    : 0;
    return matrix;
}

/** Solves non-negative least squares by coordinate descent, and returns the share of the target's
    power that is left. */
double unexplainedShare(const Correlations& matrix, size_t target,
                        const std::vector<size_t>& sources)
{
    std::vector<double> gains(matrix.size());
    auto withResidual = matrix[target];
    for (auto sweep = 0; sweep < numDescentSweeps; ++sweep)
        for (const auto source : sources)
        {
            const auto step = std::max(withResidual[source], -gains[source]);
            gains[source] += step;
            for (size_t c = 0; c < matrix.size(); ++c)
                withResidual[c] -= step * matrix[source][c];
        }

    auto share = withResidual[target];
    for (const auto source : sources)
        share -= gains[source] * withResidual[source];
    return share;
}
} // namespace

std::vector<bool> findMixes(const std::vector<std::vector<float>>& channels)
{
    const auto matrix = correlationsOf(channels);
    std::vector<bool> isMix(channels.size());
    for (size_t target = 0; target < channels.size(); ++target)
    {
        std::vector<size_t> sources;
        double leastLeftByOne = 1;
        for (size_t c = 0; c < channels.size(); ++c)
            if (const auto left = 1 - square(matrix[target][c]); left > dbToPower(copyResidualDb))
            {
                sources.push_back(c);
                leastLeftByOne = std::min(leastLeftByOne, left);
            }
        isMix[target] =
            unexplainedShare(matrix, target, sources) <
            std::min(dbToPower(maxMixResidualDb), leastLeftByOne * dbToPower(-minMixImprovementDb));
    }
    return isMix;
}
} // namespace tailfit
