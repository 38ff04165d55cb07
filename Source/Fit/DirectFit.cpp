#include "Fit/DirectFit.h"

#include "Analysis/BandFilters.h"
#include "Analysis/Onset.h"
#include "Model/DecayCurve.h"
#include "Model/Response.h"

#include <numeric>

namespace tailfit
{
namespace
{
// The limits separate the sweeps from the claps and balloons among 73 measured rooms.

/** A pulse falls this far under its peak within the time below, and a burst does not. With a deeper
    dip, the floor's reflection of a loudspeaker would be taken for direct sound. */
constexpr double pulseDipDb = 10, pulseDipSeconds = 0.0035;

/** A burst goes on while its next few milliseconds stand this far above the reverberation after
    them. A lower limit takes early reflections with it, and a higher one leaves a thump. */
constexpr double burstExcessDb = 6, burstWindowSeconds = 0.004, burstReferenceSeconds = 0.02;
constexpr double longestBurstSeconds = 0.02;

/** A channel that is less late than this needs no end of its own. */
constexpr double negligibleDelaySeconds = 0.0005;

/** The power of all channels, each from its own arrival on, with the room's decay undone. The
   length of the direct sound belongs to the source, so all channels share it. */
class ArrivalPower
{
public:
    /** The decay of anything under 0.1 s is that of the direct sound itself. */
    explicit ArrivalPower(double t60Seconds)
        : risePerBlock(sixtyDecibels * analysisStepSeconds / std::max(t60Seconds, 0.1)),
          energies(blockAt(spanSeconds) + 2)
    {
    }

    void add(std::span<const float> samples, double sampleRate)
    {
        const auto count = std::min(samples.size(), toSamples(spanSeconds, sampleRate));
        const auto blocks = blockEnergies(samples.first(count), sampleRate, 0).energies;
        for (size_t n = 0; n < std::min(blocks.size(), energies.size()); ++n)
            energies[n] += blocks[n] * std::exp(risePerBlock * static_cast<double>(n));
    }

    double directLengthSeconds() const
    {
        auto seconds = directSeconds;
        if (!isPulse())
            while (seconds < longestBurstSeconds &&
                   mean(seconds, burstWindowSeconds) >
                       dbToPower(burstExcessDb) *
                           mean(seconds + burstWindowSeconds, burstReferenceSeconds))
                seconds += analysisStepSeconds;
        return seconds;
    }

private:
    static constexpr double spanSeconds =
        longestBurstSeconds + burstWindowSeconds + burstReferenceSeconds;

    static size_t blockAt(double seconds) { return toSamples(seconds, 1 / analysisStepSeconds); }

    double mean(double fromSeconds, double seconds) const
    {
        const auto blocks = std::span(energies).subspan(blockAt(fromSeconds), blockAt(seconds));
        return std::accumulate(blocks.begin(), blocks.end(), 0.0) / seconds;
    }

    bool isPulse() const
    {
        constexpr double windowSeconds = 0.001;
        double peak = 0;
        auto hasDipped = false;
        for (size_t n = 0; n <= blockAt(pulseDipSeconds - windowSeconds); ++n)
        {
            const auto power = mean(static_cast<double>(n) * analysisStepSeconds, windowSeconds);
            hasDipped = power < peak && (hasDipped || power < peak * dbToPower(-pulseDipDb));
            peak = std::max(peak, power);
        }
        return hasDipped;
    }

    double risePerBlock;
    std::vector<double> energies;
};
} // namespace

void fitDirectSound(const Signal& signal, RoomModel& room)
{
    const auto rate = signal.sampleRate;
    ArrivalPower power(decaySecondsAt(room, 1000));
    std::vector<double> startsSeconds;
    for (const auto& channel : signal.channels)
    {
        // Harmonics are taken at one point, and one whose null faces the source starts with a
        // reflection, so W speaks for all.
        const std::span samples(isAmbisonic(room.layout) ? signal.channels.front() : channel);
        const auto start = findOnset(samples);
        startsSeconds.push_back(static_cast<double>(start) / rate - leadSeconds);
        if (startsSeconds.back() <= latestDirectSeconds)
            power.add(samples.subspan(start), rate);
    }

    const auto lengthSeconds = power.directLengthSeconds();
    for (size_t c = 0; c < room.channels.size(); ++c)
        if (const auto end = startsSeconds[c] + lengthSeconds;
            startsSeconds[c] <= latestDirectSeconds && end > directSeconds + negligibleDelaySeconds)
            room.channels[c].directEndSeconds = end;
}
} // namespace tailfit
