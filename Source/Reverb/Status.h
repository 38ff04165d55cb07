#pragma once

#include "Reverb/Peaks.h"
#include "Reverb/Scene.h"

namespace tailfit
{
struct Message
{
    enum class Kind
    {
        note,
        warning,
        error
    };

    Kind kind = Kind::note;

    /** Sentences for the user. Empty when there is nothing to say. */
    std::string text;

    /** Differs from one message to the next, even if the text does not. */
    uint64_t serial = 0;
};

/** "What failed: the cause." */
std::string failureSentence(std::string_view whatFailed, const std::exception& cause);

struct FitStatus
{
    bool isBusy = false;
    Slot slot = Slot::main;
    double fraction = 0;
    std::string name, stage;
};

/** What a window shows. */
struct Status
{
    /** Rises whenever anything below changes. */
    uint64_t changeCount = 0;

    LoadedRoom main, partner;

    /** The response that is playing, levelled and shaped, but on a stereo bus without width and
        mono bass. Drift does not change it. Null until the reverb is prepared. */
    std::shared_ptr<const Response> response;

    FitStatus fit;

    /** Loading failures and the like. A fit's own notes and warnings are in its model's report. */
    Message message;

    /** Why Compare has nothing to play, as a sentence. Empty if it has. */
    std::string whyNoCompare() const;
};
} // namespace tailfit
