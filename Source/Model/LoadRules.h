#pragma once

#include "Model/Controls.h"
#include "Model/Room.h"

namespace tailfit
{
// What a load does to each control. All of this is safe on the audio thread.

enum class Load
{
    plainRoom, // A file, a design, or a preset with no controls.
    preset,    // A preset that stores controls, from the window or as a host's program.
    match,     // The controls that put the input where a recording's source was.
    scene,     // The other side of A/B, or the defaults.
    undo
};

/** The user's Mix and Output from before a preset or a match set its own. */
struct DisplacedLevels
{
    float mix = infoOf(Control::mix).initial, output = infoOf(Control::output).initial;
};

DisplacedLevels levelsOf(const Controls& controls);

/** What a preset or a match has set. */
struct SetControls
{
    Controls controls = {};
    DisplacedLevels displaced = {};
};

/** Returns the present controls without what a departing preset or match had set. Each control that
    still has that value goes back to its default, or to the level that was displaced. One that the
    user has moved stays. */
Controls withoutDeparting(const Controls& present, const SetControls& departing);

/** Returns the loaded controls, except for those that this kind of load leaves as they are. */
Controls afterLoad(Load load, const Controls& present, Controls loaded);

/** What a room with no controls of its own asks for. A cabinet or a filter plays fully wet, because
    it would comb against the dry sound. */
Controls controlsSetBy(const Room& room);

/** Whether any control differs by more than a host's rounding. */
bool differ(const Controls& a, const Controls& b);
} // namespace tailfit
