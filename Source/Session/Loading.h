#pragma once

#include "Files/Preset/FactoryRooms.h"
#include "Session/Scene.h"

namespace tailfit
{
// Which kind of Load each way of choosing a room is. Model/LoadRules.h says what each kind does.

/** The main room has preset settings if the preset stores controls or a second room. */
Scene sceneOf(Preset preset);

/** Returns the scene after a preset is chosen for the main slot. Returns nothing if it is a plain
    room that replaces only the present one, as it does unless that is an untouched factory setting:
    the gate of such a setting must not stay on for every room that is tried after it. */
std::optional<Scene> afterChoosing(Scene preset, const Scene& present);

/** Real-time. The same for the controls, when a host chooses a factory preset. The earlier one is
    null if the present room is from elsewhere. */
Controls afterProgram(const FactoryRoom& chosen, const FactoryRoom* earlier,
                      const Controls& present);

/** Returns whether the controls or the second room differ from those that the preset stored. A room
    that stored none is compared with the defaults. */
bool differsFromPreset(const Scene& scene);
} // namespace tailfit
