#include "Import/Loopback.h"

#include "Analysis/Onset.h"
#include "Dsp/Maths.h"
#include "Dsp/Statistics.h"
#include "Import/SoundEvents.h"

namespace tailfit
{
namespace
{
/** A converter's pulse has ended by the first time. What follows is read in windows of the second.
 */
constexpr double loopbackPulseSeconds = 0.005, loopbackRoomSeconds = 0.2;

/** The energy of the loudest window, relative to the pulse, is lower in a loopback than a
    microphone finds in any room, and is much higher in the other channels. If the two limits were
    closer, a very dry microphone could be taken for a loopback. */
constexpr double maxLoopbackLateDb = -40, minMicrophoneLateDb = -20;

double lateToPulseDb(const std::vector<float>& samples, size_t onset, double sampleRate)
{
    const auto split = onset + toSamples(loopbackPulseSeconds, sampleRate);
    const auto energyOf = [&](size_t from, size_t to)
    {
        return sumOfSquares(std::span(samples)
                                .first(std::min(to, samples.size()))
                                .subspan(std::min(from, samples.size())));
    };

    const auto window = toSamples(loopbackRoomSeconds, sampleRate);
    double late = 0;
    for (auto from = split; from < samples.size(); from += window)
        late = std::max(late, energyOf(from, from + window));
    return powerToDb(late) - powerToDb(energyOf(onset, split));
}
} // namespace

std::optional<size_t> findLoopbackChannel(const Signal& response)
{
    const auto rate = response.sampleRate;
    if (response.numChannels() < 2 || response.seconds() < loopbackRoomSeconds)
        return {};

    std::optional<size_t> loopback;
    std::vector<size_t> onsets;
    for (const auto& channel : response.channels)
    {
        if (peakMagnitude(channel) == 0)
            return {};

        const auto samples = withoutRumble(channel, rate);
        onsets.push_back(findOnset(samples));
        const auto lateDb = lateToPulseDb(samples, onsets.back(), rate);
        if (lateDb < maxLoopbackLateDb && !loopback)
            loopback = onsets.size() - 1;
        else if (lateDb < minMicrophoneLateDb)
            return {};
    }
    if (loopback && onsets[*loopback] > std::ranges::min(onsets) + toSamples(0.001, rate))
        return {};
    return loopback;
}
} // namespace tailfit
