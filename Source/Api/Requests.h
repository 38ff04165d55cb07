#pragma once

#include "Api/tailfit.h"
#include "Playback/Request.h"

namespace tailfit::api
{
/** Applies a setting as --set, --seed and --mics do, or throws Error. An array is only checked,
    since it is a layout and no control. */
void applySetting(const Setting& setting, Controls& controls);

/** Returns the array or the layout that the settings ask for, if they do. Throws UsageError if they
    ask for more than one. */
std::optional<Layout> layoutOf(const Settings& settings);

enum class Use
{
    drawing, // A room with no controls of its own is as it was measured.
    playing  // It has the plugin's defaults.
};

/** Returns the rooms and the controls, with no target. */
ResponseRequest requestFor(const Room& room, const Settings& settings, Use use);

/** Sends a note for each control that the settings move to no effect. */
void noteIneffectiveControls(const ResponseRequest& request, const Settings& settings, Use use,
                             const Observer& observer);

/** Returns the layout that a player puts out. Throws Error if an array cannot hear the input. */
Layout outputLayoutFor(const Layout& input, const std::optional<Layout>& wanted);
} // namespace tailfit::api
