#pragma once

#include "Session/Session.h"

#include <juce_audio_processors/juce_audio_processors.h>

namespace tailfit
{
/** The interface through which the editor reads and changes the audio processor. The Plugin layer
    implements it, so the editor does not depend on that layer. */
class SessionProcessor : public juce::AudioProcessor
{
public:
    /** Gives access to the rooms, the status and the meters. Change controls through the functions
        below instead, because they notify the host. */
    virtual Session& session() = 0;

    virtual juce::RangedAudioParameter& parameter(Control control) const = 0;
    virtual Controls controls() const = 0;

    /** Replaces both rooms and every control, as undo requires. Call it on the message thread. */
    virtual void setScene(Scene scene) = 0;

protected:
    using AudioProcessor::AudioProcessor;
};
} // namespace tailfit
