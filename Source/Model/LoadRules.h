#pragma once

#include "Model/Controls.h"

namespace tailfit
{
// What a load does to each control. All of this is safe on the audio thread.

/** The ways in which a whole set of controls replaces the present one. */
enum class Load
{
    preset,    // A preset that stores controls, or the other side of A/B.
    program,   // A factory setting that the host chooses.
    plainRoom, // A room with no controls, which ends a factory setting that nobody has touched.
    match,     // The controls that put the input where a recording's source was.
    undo
};

/** Returns the loaded controls, except for those that this kind of load leaves as they are. */
Controls afterLoad(Load load, const Controls& present, Controls loaded);

/** Whether loading would move a control by more than a host's rounding does. */
bool loadWouldChange(Load load, const Controls& present, const Controls& loaded);
} // namespace tailfit
