#include "Fit/CoherenceFit.h"

#include "Dsp/Covariance.h"
#include "Model/Response.h"

namespace tailfit
{
namespace
{
/** ISO 3382-1's border between early and late sound. */
constexpr double lateSoundSeconds = 0.08;

/** An ear's or an analyser's filter delays a band by about this many periods, so what is heard as
    late has come that much earlier. Kept samples cover that time themselves. Tuned for late IACC on
    the rooms of docs/reference/accuracy.md. */
constexpr double filterDelayCycles = 1.6;
constexpr double longestFilterDelaySeconds = 0.02;

/** A span lasts at least this over the bandwidth. Tuned with the delay. */
constexpr double shortestSpanProduct = 1.5, shortestSpanAfterSamples = 3;

/** No more of a span than this is taken out as noise, since chance would rule what is left. */
constexpr double mostNoiseShare = 0.5;

std::vector<std::complex<float>> measureCoherence(std::span<const Subband> channels,
                                                  double fromSeconds, double toSeconds)
{
    const auto size = channels.size();
    const auto sums = covariance(channels, fromSeconds, toSeconds);
    std::vector<std::complex<float>> pairs;
    for (size_t i = 0; i < size; ++i)
        for (size_t j = 0; j < i; ++j)
        {
            const auto scale = std::sqrt(sums[i * size + i].real() * sums[j * size + j].real());
            pairs.emplace_back(scale > 0 ? sums[i * size + j] / scale : 0.0);
        }
    return pairs;
}

/** Returns the share of a band's energy between two times that is noise. */
double noiseShareOf(const BandFit& fit, double fromSeconds, double toSeconds)
{
    constexpr int numSteps = 12;
    double noise = 0, all = 1e-300;
    for (int step = 0; step < numSteps; ++step)
    {
        const auto seconds = std::lerp(fromSeconds, toSeconds, (step + 0.5) / numSteps);
        noise += fit.noisePower(seconds);
        all += fit.noisePower(seconds) + fit.roomPower(seconds);
    }
    return std::min(noise / all, mostNoiseShare);
}

/** Noise has a coherence of its own, which the end of the file shows, and which is taken out. */
std::vector<std::complex<float>> roomCoherence(const BankFit& bank, size_t band, double fromSeconds,
                                               double toSeconds)
{
    auto pairs = measureCoherence(bank.subbands[band], fromSeconds, toSeconds);
    const auto& clearest = bank.clearest(band);
    if (clearest.isCutShort() || !clearest.hasDecay())
        return pairs;

    const auto ofNoise =
        measureCoherence(bank.subbands[band], clearest.visibleSeconds(), clearest.endSeconds());
    std::vector<double> shares;
    for (const auto& fit : bank.fits[band])
        shares.push_back(noiseShareOf(fit, fromSeconds, toSeconds));
    for (size_t i = 0; i < shares.size(); ++i)
        for (size_t j = 0; j < i; ++j)
        {
            auto& pair = pairs[pairIndex(i, j)];
            pair -= static_cast<float>(std::sqrt(shares[i] * shares[j])) * ofNoise[pairIndex(i, j)];
            pair /= static_cast<float>(std::sqrt((1 - shares[i]) * (1 - shares[j])));
            pair /= std::max(std::abs(pair), 1.0f);
        }
    return pairs;
}
} // namespace

std::vector<std::vector<CoherenceSpan>> fitCoherence(const BankFit& bank, bool keepsEarlySamples)
{
    const auto delayCycles = keepsEarlySamples ? 0 : filterDelayCycles;
    const auto spanProduct = keepsEarlySamples ? shortestSpanAfterSamples : shortestSpanProduct;
    std::vector<std::vector<CoherenceSpan>> coherence;
    for (size_t b = 0; b < bank.filters.size() && bank.subbands[b].size() > 1; ++b)
    {
        const auto& clearest = bank.clearest(b);
        const auto shortest = spanProduct / bank.filters[b].bandwidthHz();
        const auto end = std::max(0.85 * clearest.visibleSeconds(), shortest);
        const auto tenDecibels =
            std::max(clearest.hasDecay() ? clearest.lateT60Seconds() / 6 : 0, shortest);

        const auto late =
            lateSoundSeconds - std::min(delayCycles / std::max(bank.filters[b].centreHz(), 1.0),
                                        longestFilterDelaySeconds);
        std::vector starts{0.0, late};
        if (const auto next = late + tenDecibels;
            next + tenDecibels < end && bank.fits[b].size() <= 16)
            starts.push_back(next);

        auto& spans = coherence.emplace_back();
        for (size_t s = 0; s < starts.size(); ++s)
        {
            // A span that lies in the noise takes the last stretch that does not.
            const auto to = s + 1 < starts.size() ? std::min(starts[s + 1], end) : end;
            const auto from = std::max(std::min(starts[s], to - tenDecibels), directSeconds);
            spans.push_back({starts[s], roomCoherence(bank, b, from, to)});
        }
    }
    return coherence;
}
} // namespace tailfit
