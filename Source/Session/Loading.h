#pragma once

#include "Files/Preset/FactoryRooms.h"
#include "Model/LoadRules.h"
#include "Session/Scene.h"

namespace tailfit
{
// How a chosen room replaces the present one. Model/LoadRules.h says what happens to each control.

/** The main room has preset settings if the preset stores controls or a second room. */
Scene sceneOf(Preset preset);

/** Returns the scene after a room or a preset is chosen for the main slot. What the present preset
    or match set goes with it, unless the user has changed that: its controls and its second
    room. */
Scene afterChoosing(Scene chosen, const Scene& present);

/** The same for a room that was matched, whose preset settings place the input. */
Scene afterMatching(LoadedRoom matched, const Scene& present);

/** Real-time. Returns the controls that afterChoosing() gives for a factory preset, and replaces
    what the departing preset set by what this one does. */
Controls afterProgram(const FactoryRoom& chosen, const Controls& present, SetControls& byPreset);

/** What the main room's preset or match has set, and the defaults otherwise. */
SetControls controlsSetBy(const LoadedRoom& loaded);

/** Returns whether the controls or the second room differ from those that the preset stored. A room
    that stored none is compared with the defaults, but for Mix. */
bool differsFromPreset(const Scene& scene);
} // namespace tailfit
