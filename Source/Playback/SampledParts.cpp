#include "Playback/SampledParts.h"

#include "Dsp/Maths.h"
#include "Dsp/Resample.h"
#include "Playback/HandOver.h"
#include "Playback/Original.h"
#include "Playback/PartsMixing.h"
#include "Playback/PlayedModel.h"
#include "Space/Channels.h"

namespace tailfit
{
namespace
{
/** The resampler rings for about this long after the last sample. */
constexpr double resamplerRingSeconds = 0.002;

/** It also rings before the first, so a response that starts at once is given room for that while
    it is converted. This time is a whole number of samples at the common rates. */
constexpr double resamplerLeadSeconds = 0.01;

void convertRate(ResponseParts& parts, double sampleRate)
{
    auto& signal = parts.reverberant.signal;
    const auto sourceRate = signal.sampleRate, onsetSeconds = parts.onsetSeconds;
    if (onsetSeconds < leadSeconds)
        delayParts(parts, resamplerLeadSeconds);
    for (auto& channel : signal.channels)
        channel.resize(channel.size() + toSamples(resamplerRingSeconds, signal.sampleRate));
    signal = resampleResponse(signal, sampleRate);
    parts.direct.sampleRate = sampleRate;
    shiftParts(parts, onsetSeconds - parts.onsetSeconds, sourceRate);
}

Signal signalAtPickup(Signal signal, const ResponseRequest& request)
{
    const auto& room = request.room->model();
    const auto pickup = pickupFor(playedLayout(request), request.controls);

    // Two nearly equal channels of a cabinet or an effect still differ on purpose.
    if (playsOneChannel(room, request) &&
        (isSpace(request.room->sound) || room.layout == Layout::discrete))
        return mixedToPickup(
            {{signal.sampleRate, {signal.channels[strongestChannel(room)]}}, Layout::mono}, pickup);
    if (!request.target.layout && pickup.layout == room.layout && pickup.isPlain())
        return signal;
    return mixedToPickup({std::move(signal), room.layout}, pickup);
}

/** Returns played samples at the request's rate, with nothing in the direct part. */
ResponseParts partsAtRate(Signal played, double onsetSeconds, const ResponseRequest& request)
{
    const auto& model = request.room->model();
    cutOffAt(played, request.target.longestSeconds);
    ResponseParts parts{{std::move(played), model.layout},
                        Signal::silence(model.sampleRate, model.channels.size(), 0),
                        model.early.mixingSeconds,
                        onsetSeconds};
    if (const auto rate = request.target.sampleRate; rate > 0 && rate != model.sampleRate)
        convertRate(parts, rate);
    return parts;
}

ResponseParts partsAtPickup(ResponseParts parts, const ResponseRequest& request)
{
    parts.reverberant = {signalAtPickup(std::move(parts.reverberant.signal), request),
                         playedLayout(request)};
    parts.direct = signalAtPickup(std::move(parts.direct), request);
    return parts;
}
} // namespace

double directEndSeconds(const ChannelModel& channel)
{
    const auto arrival = channel.reflections.empty() ? 0 : channel.reflections.front().seconds;
    return std::max(std::min(arrival, latestDirectSeconds) + directSeconds,
                    channel.directEndSeconds);
}

ResponseParts sampledParts(const Extended& room, const ResponseRequest& request,
                           const DrawOptions& options, const Progress& progress)
{
    auto parts = partsAtRate(playSamples(room, request.controls, options, progress),
                             room.samples.onsetSeconds, request);
    if (room.hasDirect)
        for (size_t c = 0; c < room.model.channels.size(); ++c)
            separateDirectSound(parts, c, directEndSeconds(room.model.channels[c]));
    return partsAtPickup(std::move(parts), request);
}

ResponseParts sampledParts(const Sampled& room, const ResponseRequest& request,
                           const Progress& progress)
{
    return partsAtPickup(partsAtRate(playSamples(room, request.controls, progress),
                                     room.samples.onsetSeconds, request),
                         request);
}
} // namespace tailfit
