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

/** Returns the present controls without what a departing preset or match had set: each control that
    still has that value goes back to its default. One that the user has moved stays. */
Controls withoutDeparting(Controls present, const Controls& departing);

/** Returns the loaded controls, except for those that this kind of load leaves as they are. */
Controls afterLoad(Load load, const Controls& present, Controls loaded);

/** What a room with no controls of its own asks for. A cabinet or a filter plays fully wet, because
    it would comb against the dry sound. */
Controls controlsSetBy(const Room& room);

/** Whether any control differs by more than a host's rounding. */
bool differ(const Controls& a, const Controls& b);
} // namespace tailfit
