#include "Import/FilterShape.h"

#include "Analysis/Onset.h"
#include "Dsp/Maths.h"
#include "Dsp/Statistics.h"
#include "Import/Bandwidth.h"

#include <numeric>

namespace tailfit
{
namespace
{
/** A filter has at most this share of its energy after 20 ms, or the second share after 50 ms. A
    vocal booth at 50 cm has -20 and -30 dB, and two guitar cabinets have under -30 and -58 dB. */
constexpr double filterAfter20MsDb = -22, filterAfter50MsDb = -40;

/** A narrow filter rings for longer, but holds no more detail. The time for 99% of its energy,
   times the bandwidth of what follows the first pulse, is under 5 for a steep band-pass. The least
   of 73 rooms is over 30, in an air duct. What rings for longer than the last limit is heard as a
   tone. */
constexpr double maxFilterTimeBandwidth = 12, firstPulseSeconds = 0.005,
                 longestFilterSeconds = 0.25;

/** A response was cut short if its last quarter holds more than this share of its energy, as even a
    living room does at 40 ms. Cabinets are trimmed to 512 or 1024 samples, and rooms never are. */
constexpr double cutShortShareDb = -26, briefestRoomSeconds = 0.025;

/** A linear-phase filter differs from its mirror image by less than this. */
constexpr double maxAsymmetryDb = -25;

/** The share of the energy that is still to come, from the onset on. */
class RemainingEnergy
{
public:
    RemainingEnergy(const Signal& response, size_t onset)
        : rate(response.sampleRate), sums(response.numSamples() - onset + 1)
    {
        for (const auto& channel : response.channels)
            for (auto n = onset; n < channel.size(); ++n)
                sums[n - onset] += square<double>(channel[n]);
        std::partial_sum(sums.rbegin(), sums.rend(), sums.rbegin());
    }

    double seconds() const { return static_cast<double>(sums.size() - 1) / rate; }

    double shareAfterDb(double time) const
    {
        return powerToDb(sums[std::min(toSamples(time, rate), sums.size() - 1)] / sums.front());
    }

    double secondsUntil(double shareDb) const
    {
        const auto least = sums.front() * dbToPower(shareDb);
        const auto end = std::ranges::partition_point(sums, [=](double x) { return x > least; });
        return static_cast<double>(end - sums.begin()) / rate;
    }

private:
    double rate;
    std::vector<double> sums;
};

/** The middle of a linear-phase filter is at its peak, or half a sample from it. */
bool isLinearPhase(std::span<const float> samples, double sampleRate)
{
    const auto peak = std::ranges::max_element(samples, {}, [](float x) { return std::abs(x); }) -
                      samples.begin();
    const auto energy = sumOfSquares(samples);
    const auto reach = static_cast<ptrdiff_t>(toSamples(longestFilterSeconds, sampleRate));
    for (auto twice = 2 * peak - 1; twice <= 2 * peak + 1; ++twice)
    {
        double mirrored = 0;
        for (auto n = std::max({peak - reach, twice + 1 - std::ssize(samples), ptrdiff_t{0}});
             n <= std::min({peak + reach, twice, std::ssize(samples) - 1}); ++n)
            mirrored += static_cast<double>(samples[static_cast<size_t>(n)]) *
                        samples[static_cast<size_t>(twice - n)];
        if (energy - mirrored < energy * dbToPower(maxAsymmetryDb))
            return true;
    }
    return false;
}
} // namespace

bool isFilterResponse(const Signal& response)
{
    const auto rate = response.sampleRate;
    const auto onset = findOnset(response);
    const RemainingEnergy energy(response, onset);
    if (energy.seconds() < briefestRoomSeconds)
        return true;
    if (energy.shareAfterDb(0.75 * energy.seconds()) > cutShortShareDb)
        return false;
    if (energy.shareAfterDb(0.02) < filterAfter20MsDb ||
        energy.shareAfterDb(0.05) < filterAfter50MsDb)
        return true;

    const auto seconds = energy.secondsUntil(-20);
    if (seconds > longestFilterSeconds)
        return false;
    const auto ringingOf = [&](std::span<const float> channel)
    {
        channel = channel.subspan(onset + toSamples(firstPulseSeconds, rate));
        return channel.first(std::min(channel.size(), toSamples(2 * seconds, rate)));
    };
    return std::ranges::all_of(response.channels,
                               [&](const auto& channel)
                               {
                                   return seconds *
                                                  statisticalBandwidthHz(ringingOf(channel), rate) <
                                              maxFilterTimeBandwidth ||
                                          isLinearPhase(channel, rate);
                               });
}
} // namespace tailfit
