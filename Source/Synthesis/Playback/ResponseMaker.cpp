#include "Synthesis/Playback/ResponseMaker.h"

#include "Dsp/Maths.h"
#include "Model/Edits.h"
#include "Model/Space/Channels.h"
#include "Model/Space/Morph.h"
#include "Model/Space/Widen.h"
#include "Synthesis/Draw.h"
#include "Synthesis/Playback/Levelling.h"
#include "Synthesis/Playback/Original.h"
#include "Synthesis/Playback/Shaping.h"

namespace tailfit
{
namespace
{
double morphAmount(const ResponseRequest& request)
{
    if (!request.room)
        throw Error("there is no room to draw from");
    return request.partner ? request.controls[Control::morph] : 0;
}

/** The room whose layout the response has unless the target names one. */
const RoomModel& leadingRoom(const ResponseRequest& request)
{
    const auto amount = morphAmount(request);
    const auto partnerLeads = amount >= 1 || (amount > 0 && request.partner->channels.size() >
                                                                request.room->channels.size());
    return partnerLeads ? *request.partner : *request.room;
}

/** Only a bare draw keeps a dead or doubled channel as it was measured. */
bool playsAsMono(const RoomModel& room, const ResponseRequest& request)
{
    const auto isBare = !request.target.layout && !request.target.levelled;
    return !isBare && isMonoInStereo(room);
}

RoomModel heardRoom(const RoomModel& room, const ResponseRequest& request)
{
    const auto pickup = pickupFor(playedLayout(request), request.controls);
    return playsAsMono(room, request) ? spatialise(spatialise(room, {Layout::mono}), pickup)
                                      : spatialise(room, pickup);
}

DrawOptions drawOptionsFor(const ResponseRequest& request)
{
    // The seed control takes 20 bits.
    const auto seed = static_cast<uint64_t>(request.controls[Control::seed]);
    return {seed + (request.target.seedOffset << 20), request.target.sampleRate,
            request.target.conditioned};
}

double arrivalSeconds(const ChannelModel& channel)
{
    return channel.reflections.empty() ? 0 : std::min(channel.reflections.front().seconds, 0.05);
}

/** An added direct sound is drawn by itself, which keeps it whole; any other is cut out in time. */
ResponseParts drawParts(RoomModel model, const DrawOptions& options, const Progress& progress)
{
    RoomModel directOnly{{}, model.sampleRate, model.layout};
    for (auto& channel : model.channels)
    {
        auto& alone = directOnly.channels.emplace_back();
        alone.bands.resize(channel.bands.size());
        if (hasAddedDirect(channel))
        {
            alone.reflections = {channel.reflections.front()};
            scaleGain(channel.reflections.front(), 0);
        }
    }

    ResponseParts parts{draw(model, options, progress), {}, model.early.mixingSeconds};
    const auto rate = parts.reverberant.signal.sampleRate;
    parts.direct = std::ranges::any_of(directOnly.channels, hasAddedDirect)
                       ? draw(directOnly, {options.seed, rate, false}).signal
                       : Signal::silence(rate, model.channels.size(), 0);

    for (size_t c = 0; c < model.channels.size(); ++c)
        if (!hasAddedDirect(model.channels[c]))
            takeDirect(parts, c, arrivalSeconds(model.channels[c]));
    return parts;
}

ResponseParts originalParts(const ResponseRequest& request, const ResponseParts& drawn)
{
    auto original = *request.original;
    if (playsAsMono(*request.room, request) && original.signal.numChannels() == 2)
        original = {{original.signal.sampleRate,
                     {original.signal.channels[strongestChannel(*request.room)]}},
                    Layout::mono};

    // Long enough to let the noise floor be heard after the decay.
    const auto& signal = drawn.reverberant.signal;
    const auto pickup = pickupFor(drawn.reverberant.layout, request.controls);
    ResponseParts parts{
        alignOriginal(original, pickup, signal.sampleRate, 1.5 * signal.seconds() + 1)};
    parts.reverberant.signal.channels.resize(
        signal.numChannels(), std::vector<float>(parts.reverberant.signal.numSamples()));
    parts.direct = Signal::silence(signal.sampleRate, signal.numChannels(), 0);
    parts.mixingSeconds = request.room->early.mixingSeconds;

    const auto& fitted = request.room->channels;
    const auto isOwnLayout = pickup.layout == request.room->layout;
    for (size_t c = 0; c < signal.numChannels(); ++c)
        takeDirect(parts, c, isOwnLayout && c < fitted.size() ? arrivalSeconds(fitted[c]) : 0);
    return parts;
}

bool drawsTheSame(const ResponseRequest& a, const ResponseRequest& b)
{
    return a.room == b.room && a.partner == b.partner && a.target == b.target &&
           a.controls.agrees(b.controls, ControlStage::draw);
}
} // namespace

struct ResponseMaker::Kept
{
    Kept(ResponseRequest requestMade, ResponseParts partsMade)
        : request(std::move(requestMade)), parts(std::move(partsMade)),
          levelling(levellingGain(pinkLoudness(parts.reverberant.signal, parts.reverberant.layout),
                                  pinkLoudness(parts.direct, parts.reverberant.layout)))
    {
    }

    ResponseRequest request;
    ResponseParts parts;
    double levelling;
};

Layout playedLayout(const ResponseRequest& request)
{
    const auto& room = leadingRoom(request);
    if (request.target.layout && request.target.layout != Layout::discrete)
        return *request.target.layout;
    return request.controls.isOn(Control::mics) ? Layout::stereo : room.layout;
}

RoomModel playedModel(const ResponseRequest& request)
{
    const auto amount = morphAmount(request);
    auto model = heardRoom(amount < 1 ? *request.room : *request.partner, request);
    if (amount > 0 && amount < 1)
        model = morph(model, heardRoom(*request.partner, request), amount);
    return edit(std::move(model), request.controls);
}

Response ResponseMaker::make(const ResponseRequest& request, const Progress& progress)
{
    const auto& controls = request.controls;
    if (!request.target.levelled && controls.agrees(Controls::asMeasured(), ControlStage::shape))
        return draw(playedModel(request), drawOptionsFor(request), progress);

    if (!drawn || !drawsTheSame(drawn->request, request))
    {
        drawn = std::make_shared<const Kept>(
            request, drawParts(playedModel(request), drawOptionsFor(request), progress));
        compared.reset();
    }

    const auto gain = request.target.levelled ? drawn->levelling : 1;
    if (!request.original || !controls.isOn(Control::compare))
        return shape(drawn->parts, controls, gain);

    if (!compared || compared->request.original != request.original)
        compared = std::make_shared<const Kept>(request, originalParts(request, drawn->parts));
    return shape(compared->parts, controls, gain * compared->levelling / drawn->levelling);
}

Response makeResponse(const RoomModel& room, const Controls& controls, const ResponseTarget& target,
                      const Progress& progress)
{
    const std::shared_ptr<const RoomModel> borrowed(std::shared_ptr<const RoomModel>(), &room);
    return ResponseMaker().make({borrowed, {}, {}, controls, target}, progress);
}
} // namespace tailfit
