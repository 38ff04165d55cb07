#include "Editor/State/SceneFacts.h"

#include "Editor/Widgets/Wording.h"
#include "Playback/HeadRequest.h"
#include "Space/Spatialise.h"
#include "Wording/AvailabilityText.h"

namespace tailfit::ui
{
namespace
{
juce::String nameOfRoom(const Room& room)
{
    return room.info.name.empty() ? "Untitled room" : fromUtf8(room.info.name);
}

/** Stereo is assumed until the host starts the audio. */
Layout playingLayout(const Status& status)
{
    return status.response ? status.response->layout : Layout::stereo;
}

Pickup playingPickup(const Status& status, const Controls& controls)
{
    return pickupIn(status.main.room ? status.main.room->model().layout : Layout::stereo,
                    pickupFor(playingLayout(status), controls));
}

} // namespace

bool isMorphing(const Status& status, const Controls& controls)
{
    return status.partner.room != nullptr && controls.isOn(Control::morph);
}

HeardName heardName(const Status& status, const Controls& controls)
{
    const auto& room = status.main.room;
    if (room == nullptr)
        return {HeardKind::room, {}, "No room"};
    if (status.isComparing(controls))
        return {HeardKind::measurement, "Measurement", nameOfRoom(*room)};
    if (!isMorphing(status, controls))
        return {HeardKind::room, fromUtf8(room->info.category), nameOfRoom(*room)};

    const auto amount = controls[Control::morph];
    return {HeardKind::morph, "Morph " + percentText(amount),
            (amount < 1 ? nameOfRoom(*room) + " + " : "") + nameOfRoom(*status.partner.room)};
}

Controls controlsOnBus(const Status& status, Controls controls)
{
    return status.busNeedsHead ? controls.set(Control::binaural, 1) : controls;
}

bool playsOnHead(const Status& status, const Controls& controls)
{
    return isBinaural({.room = {},
                       .controls = controlsOnBus(status, controls),
                       .target = {playingLayout(status)}});
}

bool usesMicrophones(const Status& status, const Controls& controls)
{
    if (playsOnHead(status, controls))
        return true;

    const auto pickup = playingPickup(status, controls);
    return (controls.isOn(Control::mics) && pickup.microphones) || pickup.turnDegrees != 0 ||
           pickup.tiltDegrees != 0;
}

juce::String whyIneffective(Control control, const Status& status, const Controls& controls)
{
    const auto request = requestFor({status.main, status.partner, controlsOnBus(status, controls)},
                                    {playingLayout(status)});
    const auto available = availability(control, request);

    // The knobs show a standard pair's values, so they stay lit.
    if (available.obstacle == Obstacle::standardMicrophones)
        return {};
    return fromUtf8(describe(available, Audience::window));
}
} // namespace tailfit::ui
