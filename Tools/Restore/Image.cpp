#include "Playback/Levelling.h"
#include "Playback/ResponseMaker.h"
#include "Restore/Measures.h"
#include "Restore/Restore.h"

namespace tailfit::restore
{
namespace
{
/** The tail's coherence may be 1 in the bass, as at two ears, and falls to this limit between the
    two frequencies. Good halls have a late IACC of 0.1 to 0.3. */
constexpr double tailCoherenceLimit = 0.25, coherentUntilHz = 80, diffuseFromHz = 350;

/** A burst lasts about this long. It holds more than the given share of the wet sound's loudness,
    and more than this multiple of what an exponential decay puts there. Lower limits would take
    the first reflections of small rooms. */
constexpr double burstSeconds = 0.013, burstShare = 0.33, burstOverDecay = 2.2;

/** The direct sound grows in these steps, up to the longest that a fit gives it. */
constexpr double directStepSeconds = 0.002, longestDirectSeconds = 0.02;

bool startsWithBurst(const Room& room)
{
    const auto& model = room.model();
    auto rest = makeResponse(room, {}, {Layout::stereo, 48000, true}).signal;
    auto start = rest;
    const auto count = toSamples(leadSeconds + burstSeconds, rest.sampleRate);
    for (size_t c = 0; c < rest.numChannels(); ++c)
    {
        start.channels[c].resize(count);
        std::fill_n(rest.channels[c].begin(), count, 0.0f);
    }

    const auto decaySeconds =
        decaySecondsOver(model, nearestBand(model, 400), nearestBand(model, 1250), 40);
    const auto ofDecay = std::expm1(sixtyDecibels * burstSeconds / decaySeconds);
    return pinkLoudness(start, Layout::stereo) / pinkLoudness(rest, Layout::stereo) >
           std::max(burstShare / (1 - burstShare), burstOverDecay * ofDecay);
}
} // namespace

void widenTail(RoomModel& room)
{
    if (room.layout != Layout::stereo)
        return;

    std::vector<double> turns(room.coherence.size());
    for (size_t b = 0; b < room.coherence.size(); ++b)
    {
        const auto limit = std::lerp(1.0, tailCoherenceLimit,
                                     sineRise(bandCentreHz(b), coherentUntilHz, diffuseFromHz));
        for (auto& span : room.coherence[b])
            if (const double size = std::abs(span.pairs[0]); span.startSeconds > 0 && size > limit)
            {
                span.pairs[0] *= static_cast<float>(limit / size);
                turns[b] = std::max(turns[b], std::acos(limit) - std::acos(std::min(size, 1.0)));
            }
    }

    // A mode is coherent by its phase, so one side's modes turn, alternately forwards and back.
    double direction = 1;
    for (auto& mode : room.channels[1].modes)
    {
        const auto turn = turns.empty() ? 0 : turns[nearestBand(room, mode.hz)];
        mode.phase = std::remainder(mode.phase + direction * turn, twoPi);
        direction = -direction;
    }
}

void extendDirectOverBurst(Room& room)
{
    auto& channels = std::get<Modelled>(room.sound).model.channels;
    for (auto end = directSeconds + directStepSeconds;
         end <= longestDirectSeconds && startsWithBurst(room); end += directStepSeconds)
        for (auto& channel : channels)
            channel.directEndSeconds = std::max(channel.directEndSeconds, end);
}
} // namespace tailfit::restore
