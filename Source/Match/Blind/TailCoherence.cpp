#include "Match/Blind/TailCoherence.h"

#include "Dsp/Statistics.h"
#include "Match/Blind/ShortTimeSpectra.h"

namespace tailfit
{
namespace
{
constexpr size_t coherenceFrameSize = 512;

/** A frame is in a tail if the band's power lies this far below that of one of the last frames,
    this far above the floor, and has not just risen. Looser limits give more frames, but let in the
    direct sound and the noise, which have coherences of their own. */
constexpr Eigen::Index numRecentFrames = 20;
constexpr float maxOverRecentPeak = 0.08f, minOverNoise = 4, maxRise = 1.5f;

/** The evidence for a coherence of 0, in frames. More steadies the result for a short recording,
    but makes the room wider than it is. */
constexpr double incoherentFrames = 1;
} // namespace

void TailCoherence::add(std::span<const float> left, std::span<const float> right)
{
    const auto a = shortTimeSpectra(left, coherenceFrameSize, coherenceFrameSize / 2);
    const auto b = shortTimeSpectra(right, coherenceFrameSize, coherenceFrameSize / 2);
    for (size_t band = 0; band < numMatchBands; ++band)
    {
        const BinRange bins(matchEdgesHz[band], matchEdgesHz[band + 1], coherenceFrameSize);
        const auto inA = a.middleRows(bins.first, bins.count);
        const auto inB = b.middleRows(bins.first, bins.count);
        const Eigen::ArrayXf powersA = inA.abs2().colwise().sum();
        const Eigen::ArrayXf powersB = inB.abs2().colwise().sum();
        const Eigen::ArrayXf powers = powersA + powersB;
        const auto floor = quantile(powers, 0.05);

        for (auto t = numRecentFrames; t + 1 < powers.size(); ++t)
        {
            const auto recent = powers.segment<numRecentFrames>(t - numRecentFrames);
            const auto power = powers[t];
            if (power <= minOverNoise * floor || power > maxOverRecentPeak * recent.maxCoeff() ||
                powers.segment<2>(t).maxCoeff() > maxRise * recent.tail<3>().mean())
                continue;
            sums[band].cross += (inA.col(t) * inB.col(t).conjugate()).real().sum() / power;
            sums[band].left += powersA[t] / power;
            sums[band].right += powersB[t] / power;
        }
    }
}

double TailCoherence::inBand(size_t band) const
{
    const auto& sum = sums[band];
    return sum.cross / (std::sqrt(sum.left * sum.right) + incoherentFrames / 2);
}
} // namespace tailfit
