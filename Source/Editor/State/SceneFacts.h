#pragma once

#include "Session/Loading.h"
#include "Session/Status.h"

#include <juce_core/juce_core.h>

namespace tailfit::ui
{
// What the window says about the sound: what is heard, and what can have no
// effect.

enum class HeardKind
{
    room,
    morph,
    measurement
};

struct HeardName
{
    HeardKind kind = HeardKind::room;

    /** The prefix is the category, or else what plays in place of the first room's model. */
    juce::String prefix, name;

    bool operator==(const HeardName&) const = default;
};

HeardName heardName(const Status& status, const Controls& controls);

bool isMorphing(const Status& status, const Controls& controls);

/** Returns whether the microphone controls change the sound of this room on this bus. */
bool usesMicrophones(const Status& status, const Controls& controls);

/** Returns a sentence that says why a control has no effect at present, or nothing if it has one.
 */
juce::String whyIneffective(Control control, const Status& status, const Controls& controls);

/** Returns the controls with Binaural on, if the buses leave no choice. */
Controls controlsOnBus(const Status& status, Controls controls);

bool playsOnHead(const Status& status, const Controls& controls);
} // namespace tailfit::ui
