#include "Playback/PlacedDirect.h"

#include "Dsp/BandPowers.h"
#include "Dsp/Statistics.h"
#include "Playback/Levelling.h"
#include "Playback/PartsMixing.h"
#include "Space/Channels.h"
#include "Space/Spatialise.h"

namespace tailfit
{
namespace
{
/** The loudness of a model's direct sound over that of its reverberation, for pink noise. */
double directRatioOf(const RoomModel& room)
{
    const auto riseSeconds = (room.early.riseStartSeconds + room.early.riseEndSeconds) / 2;
    const auto numHeard = loudnessChannels(room.layout, room.channels.size()).first;
    double direct = 1e-100, reverberant = 1e-100;
    for (const auto& channel : std::span(room.channels).first(numHeard))
        for (size_t b = 0; b < channel.bands.size(); ++b)
        {
            const auto& band = channel.bands[b];
            const auto weight = pinkWeight(bandCentreHz(b)) * bandWidthHz(b);
            direct += weight * band.onsetEnergy;
            if (hasAddedDirect(channel))
                direct += weight * dbToPower(channel.reflections.front().gainsDb[octaveOfBand(b)]);
            reverberant +=
                weight * DecayCurve(band).remaining(std::max(riseSeconds, band.startSeconds));
        }
    return direct / reverberant;
}

bool hasFlatDirect(const HeardRoom& heard)
{
    const auto& channel = heard.room->model().channels.front();
    return heard.room->estimate() != nullptr && hasAddedDirect(channel) &&
           channel.reflections.front().gainsDb == Reflection().gainsDb;
}

/** Returns the direct sound in the centre speaker or in the front pair. */
Signal centredDirect(const ResponseParts& parts, const ResponseRequest& request)
{
    const auto& layout = parts.reverberant.layout;
    const auto rate = parts.reverberant.signal.sampleRate;
    auto pulse = *std::ranges::max_element(
        parts.direct.channels, {}, [](const auto& samples) { return sumOfSquares(samples); });

    // A drawn pulse has the model's bandwidth, and may lie between two samples.
    if (std::ranges::all_of(heardRooms(request), hasFlatDirect))
    {
        pulse.assign(toSamples(parts.onsetSeconds, rate) + 1, 0);
        pulse.back() = 1;
    }

    auto direct = Signal::silence(rate, parts.direct.numChannels(), pulse.size());
    auto speakers = frontPairOf(layout);
    if (const auto centre = channelWith(SpeakerRole::centre, layout);
        centre && request.target.hasMonoInput)
        speakers = {*centre, *centre};
    direct.channels[speakers.left] = direct.channels[speakers.right] = pulse;
    return direct;
}
} // namespace

void placeDirectSound(ResponseParts& parts, const ResponseRequest& request)
{
    const auto& layout = parts.reverberant.layout;
    double share = 0, ratio = 1;
    for (const auto& [room, part] : heardRooms(request))
    {
        const auto isAsMeasured = room->estimate() == nullptr && room->model().layout == layout;
        if (!isSpace(room->sound))
            return;
        share += room->location && !isAsMeasured ? part : 0;
        ratio *= std::pow(directRatioOf(room->model()), part);
    }

    // Microphones and Ambisonics hear the source where it is.
    if (share == 0 || !pickupFor(layout, request.controls).isPlain() ||
        !(isPlayable(layout) || layout == Layout::trueStereo) || isAmbisonic(layout))
        return;

    const auto centred = centredDirect(parts, request);
    const auto gain = std::sqrt(ratio * pinkLoudness(parts.reverberant.signal, layout) /
                                (pinkLoudness(centred, layout) + 1e-100));
    for (auto& channel : parts.direct.channels)
        scaleGain(channel, 1 - share);
    addScaled(parts.direct, centred, share * gain);
}
} // namespace tailfit
