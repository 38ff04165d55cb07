#pragma once

#include "Playback/Request.h"

namespace tailfit
{
/** What keeps a control from having an effect. Wording/AvailabilityText.h words each. */
enum class Obstacle
{
    none,

    // The room.
    filterKeepsDirect,
    effectPlaysWhole,
    noDirectSound,
    noSteadyDecay,
    sampledAtOnePoint,
    sampledMicrophones,
    sampledInMono,
    sampledEchoes,
    sampledOnce,
    nothingDrawn,
    noCrossPaths,
    noSource,
    filterHasNoTail,
    noBackground,

    // The layout that plays.
    noSides,
    notStereo,
    noPairInLayout,
    noEarsInLayout,
    headListens,
    headHearsBothSides,

    // The other controls, and what is loaded beside the room.
    followsTempo,
    gateFollowsTempo,
    notModulated,
    notDucked,
    cutIsOff,
    noPartner,
    noOriginal,
    originalPlays,
    cannotAim,
    ownMicrophones,
    standardMicrophones
};

struct Availability
{
    Obstacle obstacle = Obstacle::none;

    /** Whether the control would work if the room were fitted again as a model. */
    bool needsModel = false;

    explicit operator bool() const { return obstacle == Obstacle::none; }
};

/** Says whether a control has an effect on a request's sound, and if not, why. Playback, the window
    and the command all ask here. */
Availability availability(Control control, const ResponseRequest& request);

/** Returns the request with every control that cannot work on its rooms at its default. */
ResponseRequest withoutInertControls(ResponseRequest request);
} // namespace tailfit
