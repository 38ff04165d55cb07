#include "Playback/PlayedModel.h"

#include "Dsp/Overloaded.h"
#include "Edit/Edits.h"
#include "Edit/Morph.h"
#include "Model/DecayCurve.h"
#include "Playback/Availability.h"
#include "Playback/HeadRequest.h"
#include "Space/Channels.h"
#include "Space/Rearrange.h"
#include "Space/Spatialise.h"
#include "Space/Widen.h"

namespace tailfit
{
namespace
{
/** Returns the room that determines the layout when the target does not specify one. */
const RoomModel& layoutSourceRoom(const ResponseRequest& request)
{
    const auto amount = request.morphAmount();
    const auto partnerLeads =
        amount >= 1 || (amount > 0 && request.partner->model().channels.size() >
                                          request.room->model().channels.size());
    return (partnerLeads ? request.partner : request.room)->model();
}

/** Such a request gets the channels as they were measured, including silent, duplicated and LFE
    ones. */
bool wantsMeasuredChannels(const ResponseRequest& request)
{
    return !request.target.layout && !request.target.levelled;
}

Modelled roomAtPickup(const Room& heard, const Pickup& pickup, const ResponseRequest& request)
{
    const auto* modelled = std::get_if<Modelled>(&heard.sound);
    const auto room = modelled != nullptr ? *modelled : Modelled{heard.model()};
    const auto& layout = room.model.layout;
    if (playsOneChannel(room.model, request))
        return spatialise(spatialise(room, {Layout::mono}), pickup);
    if (!wantsMeasuredChannels(request) && hasLfe(layout) && pickup.layout == layout)
        return rearrange(room, layout, channelSources(layout, layout));
    return spatialise(room, pickup);
}

Modelled morphedModelAtPickup(const Pickup& pickup, const ResponseRequest& request)
{
    const auto amount = request.morphAmount();
    auto model = roomAtPickup(amount < 1 ? *request.room : *request.partner, pickup, request);
    if (amount > 0 && amount < 1)
        model = morph(model, roomAtPickup(*request.partner, pickup, request), amount);
    return model;
}
} // namespace

ImageLevel imageLevelFor(const ResponseRequest& request)
{
    return request.isAuralised ? ImageLevel::followsTail : ImageLevel::neverRises;
}

bool playsOnArray(const ResponseRequest& request)
{
    return request.target.layout && request.target.layout->as<Sensors>();
}

bool needsWidening(const RoomModel& room, const ResponseRequest& request)
{
    return (room.layout == Layout::mono && room.field.arrivals.empty()) ||
           playsOneChannel(room, request);
}

bool playsOneChannel(const RoomModel& room, const ResponseRequest& request)
{
    if (room.layout == Layout::discrete)
        return playedLayout(request) != Layout::discrete;
    return !wantsMeasuredChannels(request) && isMonoInStereo(room);
}

Layout playedLayout(const ResponseRequest& request)
{
    const auto& room = layoutSourceRoom(request);
    if (request.target.layout == Layout::binaural)
        return Layout::stereo;
    if (request.target.layout && request.target.layout != Layout::discrete)
        return *request.target.layout;
    if (request.controls[Control::trueStereo] == trueStereoPaths)
        return Layout::trueStereo;
    return request.controls.isOn(Control::mics) || isBinaural(request) ? Layout::stereo
                                                                       : room.layout;
}

Modelled playedModel(const ResponseRequest& request)
{
    const auto played = requestBeforeHead(withoutInertControls(request));
    return edit(morphedModelAtPickup(pickupFor(playedLayout(played), played.controls), played),
                played.controls);
}

double expectedSeconds(const ResponseRequest& request)
{
    const auto drawnSeconds = responseSeconds(playedModel(request).model);
    const auto secondsOf = [&](const Room& room)
    {
        return std::visit(
            Overloaded{[&](const Modelled& modelled)
                       { return modelled.preDelaySeconds + drawnSeconds; },
                       [&](const Extended& extended)
                       {
                           const auto& [signal, onsetSeconds] = extended.samples;
                           return std::max(signal.seconds(), onsetSeconds + drawnSeconds);
                       },
                       [](const Sampled& sampled) { return sampled.samples.signal.seconds(); }},
            room.sound);
    };
    return std::max(secondsOf(*request.room), request.partner ? secondsOf(*request.partner) : 0);
}

DrawnModel drawnModel(const ResponseRequest& request, PickupCache& cache)
{
    const auto editedModelAt = [&](const Pickup& wanted)
    {
        if (auto key = pickupKey(request); key != cache.key)
            cache = {std::move(key), morphedModelAtPickup(wanted, request)};
        auto edited = edit(cache.room, request.controls, imageLevelFor(request));
        if (request.isAuralised)
            std::ranges::for_each(edited.model.channels, flattenAddedDirect);
        return edited;
    };

    const auto pickup = pickupFor(playedLayout(request), request.controls);
    const auto amount = request.morphAmount();
    if (pickup.layout == Layout::stereo && pickup.isPlain() &&
        (amount >= 1 || needsWidening(request.room->model(), request)) &&
        (amount <= 0 || needsWidening(request.partner->model(), request)))
    {
        auto widened = midAndSide(editedModelAt({Layout::mono}));
        if (request.isAuralised)
            restoreDirectSound(widened);
        return {std::move(widened), true};
    }

    const auto isPair = pickup.layout == Layout::stereo || pickup.layout == Layout::trueStereo;
    return {.room = editedModelAt(pickup), .isMicrophonePair = isPair && pickup.microphones};
}
} // namespace tailfit
