#include "Restore/Measures.h"

#include "Model/DecayCurve.h"
#include "Playback/Levelling.h"
#include "Playback/SampledParts.h"

namespace tailfit::restore
{
namespace
{
/** The median spectrum of the measured factory rooms is about level up to the corner, and falls by
    this much in the first octave above it. The fall grows with the square of the octaves. */
constexpr double typicalCornerHz = 700, typicalFallDb = 0.6;
} // namespace

size_t nearestBand(const RoomModel& room, double hz)
{
    size_t band = 0;
    while (band + 1 < numBandsAt(room.sampleRate) &&
           bandCentreHz(band) + bandCentreHz(band + 1) < 2 * hz)
        ++band;
    return band;
}

double reverberantEnergy(const ChannelModel& channel, size_t band)
{
    // A narrow band's onset outlasts the direct sound, and half of it rings before time zero.
    const auto& decay = channel.bands[band];
    const auto end = directEndSeconds(channel);
    const auto onsetShare = decay.startSeconds > end ? (1 - end / decay.startSeconds) / 2 : 0;
    return DecayCurve(decay).remaining(end) + onsetShare * decay.onsetEnergy;
}

std::vector<double> departuresDb(const RoomModel& room)
{
    const auto numHeard = loudnessChannels(room.layout, room.channels.size()).first;
    std::vector<double> departures;
    for (size_t b = 0; b < numBandsAt(room.sampleRate); ++b)
    {
        double energy = 1e-30;
        for (size_t c = 0; c < numHeard; ++c)
            energy += reverberantEnergy(room.channels[c], b);
        const auto octaves = std::log2(std::max(bandCentreHz(b) / typicalCornerHz, 1.0));
        departures.push_back(powerToDb(energy) + typicalFallDb * square(octaves));
    }
    return departures;
}

double decaySecondsOver(const RoomModel& room, size_t firstBand, size_t lastBand, double rangeDb)
{
    double logSum = 0, count = 0;
    for (const auto& channel : room.channels)
        for (auto b = firstBand; b <= lastBand; ++b)
            if (const auto& band = channel.bands[b]; !band.slopes.empty())
            {
                const DecayCurve curve(band);
                const auto from = std::max(directEndSeconds(channel), band.startSeconds);
                const auto until = curve.secondsUntil(curve.remaining(from) * dbToPower(-rangeDb));
                logSum += std::log((until - from) * 60 / rangeDb);
                count += 1;
            }
    return count > 0 ? std::exp(logSum / count) : 0;
}

double medianOf(std::span<const double> values)
{
    std::vector sorted(values.begin(), values.end());
    std::ranges::sort(sorted);
    return sorted.at(sorted.size() / 2);
}
} // namespace tailfit::restore
