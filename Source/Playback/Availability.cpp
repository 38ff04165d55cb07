#include "Playback/Availability.h"

#include "Dsp/Overloaded.h"
#include "Playback/HeadRequest.h"
#include "Playback/Placement.h"
#include "Playback/PlayedModel.h"
#include "Space/Channels.h"
#include "Space/Spatialise.h"

namespace tailfit
{
namespace
{
bool shapesPair(Control control)
{
    return control >= Control::micSpacing && control <= Control::micPattern;
}

bool aimsPickup(Control control)
{
    return control == Control::micTurn || control == Control::micTilt;
}

/** What no sampled response allows, and a model does. */
Obstacle obstacleInSamples(Control control, const Layout& layout)
{
    using enum Control;
    if (isMicrophoneControl(control))
        return !isAmbisonic(layout)    ? Obstacle::sampledMicrophones
               : control == micSpacing ? Obstacle::sampledAtOnePoint
                                       : Obstacle::none;
    if (control == width || control == monoBass)
        return layout == Layout::mono ? Obstacle::sampledInMono : Obstacle::none;
    if (control == drift)
        return Obstacle::sampledOnce;
    if (isDecayControl(control) || control == seed || control == trueStereo || control == morph)
        return Obstacle::none;
    return infoOf(control).stage == ControlStage::draw ? Obstacle::sampledEchoes : Obstacle::none;
}

Obstacle obstacleIn(const Sampled& sampled, Control control)
{
    using enum Control;
    if (control == direct)
        return sampled.kind == SampledKind::filter ? Obstacle::filterKeepsDirect
                                                   : Obstacle::effectPlaysWhole;
    if (isDecayControl(control) && sampled.kind != SampledKind::echoes)
        return Obstacle::noSteadyDecay;
    if (control == distance || control == pan)
        return Obstacle::noSource;
    if (control == seed || control == compare)
        return Obstacle::nothingDrawn;
    if (control == trueStereo && sampled.model.layout != Layout::trueStereo)
        return Obstacle::noCrossPaths;
    return obstacleInSamples(control, sampled.model.layout);
}

/** An array hears the model of a room that is kept as a recording. */
Availability availabilityIn(const Room& room, Control control, bool isArray)
{
    if ((control == Control::modulation || control == Control::modulationRate) &&
        isFilter(room.sound))
        return {Obstacle::filterHasNoTail};

    if (control == Control::roomTone)
        return {room.location && room.location->background ? Obstacle::none
                                                           : Obstacle::noBackground};

    const auto isDirect = control == Control::direct;
    return std::visit(Overloaded{[&](const Modelled& modelled) -> Availability
                                 {
                                     if (isDirect && modelled.kind == ModelledKind::filter)
                                         return {Obstacle::filterKeepsDirect};
                                     if (control == Control::trueStereo && isFilter(room.sound) &&
                                         modelled.model.layout != Layout::trueStereo)
                                         return {Obstacle::noCrossPaths};
                                     return {};
                                 },
                                 [&](const Extended& extended) -> Availability
                                 {
                                     if (isArray)
                                         return {};
                                     if (isDirect && !extended.hasDirect)
                                         return {Obstacle::noDirectSound};
                                     const auto obstacle =
                                         obstacleInSamples(control, extended.model.layout);
                                     return {obstacle, obstacle != Obstacle::none};
                                 },
                                 [&](const Sampled& sampled) -> Availability
                                 { return {obstacleIn(sampled, control)}; }},
                      room.sound);
}

/** In a morph, a control works if either room lets it. Drift needs both, because it crossfades at
    equal power, which would swell samples that are in both draws. */
Availability availabilityInRooms(Control control, const ResponseRequest& request)
{
    if (control == Control::binaural || (aimsPickup(control) && isBinaural(request)))
        return {};

    const auto amount = request.morphAmount();
    const auto first = availabilityIn(amount < 1 ? *request.room : *request.partner, control,
                                      playsOnArray(request));
    const auto second = availabilityIn(amount > 0 ? *request.partner : *request.room, control,
                                       playsOnArray(request));
    if (control == Control::drift)
        return first ? second : first;
    return second ? second : first;
}

Obstacle obstacleInLayout(Control control, const Layout& layout)
{
    using enum Control;
    const auto isPair = layout == Layout::stereo || layout == Layout::trueStereo;
    if ((control == width || control == monoBass || control == pan) && !canPan(layout))
        return Obstacle::noSides;
    if (control == trueStereo && !isPair && !canPan(layout))
        return Obstacle::notStereo;
    if ((control == mics || shapesPair(control)) && !isPair && layout != Layout::mono)
        return Obstacle::noPairInLayout;
    return Obstacle::none;
}

Obstacle obstacleInSettings(Control control, const ResponseRequest& request)
{
    using enum Control;
    const auto& controls = request.controls;
    if (control == preDelay && controls.isOn(preDelaySync))
        return Obstacle::followsTempo;
    if (control == modulationRate && !controls.isOn(modulation))
        return Obstacle::notModulated;
    if (control == gate && controls.isOn(gateSync))
        return Obstacle::gateFollowsTempo;
    if ((control == duckRelease || control == duckSource) && !controls.isOn(duck))
        return Obstacle::notDucked;
    if ((control == lowCutSlope && !controls.isOn(lowCut)) ||
        (control == highCutSlope && !controls.isOn(highCut)))
        return Obstacle::cutIsOff;
    if (control == morph && !request.partner)
        return Obstacle::noPartner;
    if (control == compare && !request.original)
        return Obstacle::noOriginal;

    if (control == binaural && request.target.layout &&
        !isBinaural(
            {.room = {}, .controls = Controls().set(binaural, 1), .target = request.target}))
        return Obstacle::noEarsInLayout;
    if (isBinaural(request) && (control == mics || shapesPair(control)))
        return Obstacle::headListens;
    if (control == trueStereo && request.target.layout && rendersHead(request))
        return Obstacle::headHearsBothSides;

    if (aimsPickup(control) && !isBinaural(request))
    {
        const auto turned = pickupFor(playedLayout(request), Controls(controls).set(micTurn, 90));
        if (pickupIn(request.room->model().layout, turned).turnDegrees == 0)
            return Obstacle::cannotAim;
    }
    if (shapesPair(control) && !controls.isOn(mics))
        return Obstacle::ownMicrophones;
    if (shapesPair(control) && controls[mics] != customMicrophones)
        return Obstacle::standardMicrophones;

    const auto editsModel =
        control == drift || (infoOf(control).stage == ControlStage::draw && control != trueStereo &&
                             control != binaural && !isMicrophoneControl(control));
    return editsModel && request.original && controls.isOn(compare) ? Obstacle::originalPlays
                                                                    : Obstacle::none;
}
} // namespace

Availability availability(Control control, const ResponseRequest& request)
{
    if (const auto obstacle = obstacleInLayout(control, playedLayout(request));
        obstacle != Obstacle::none)
        return {obstacle};
    if (const auto inRooms = availabilityInRooms(control, request); !inRooms)
        return inRooms;
    return {obstacleInSettings(control, request)};
}

ResponseRequest withoutInertControls(ResponseRequest request)
{
    if (!request.room)
        throw Error("there is no room to draw from");
    request.controls.resetIf([&](const ControlInfo& info)
                             { return !availabilityInRooms(info.control, request); });
    return request;
}
} // namespace tailfit
