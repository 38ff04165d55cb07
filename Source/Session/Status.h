#pragma once

#include "Session/Scene.h"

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

/** Joins the two into a sentence of the form "What failed: the cause." */
std::string failureSentence(std::string_view whatFailed, const std::exception& cause);

/** What the session is listening to its input for. */
enum class Listening
{
    none,
    room,
    tone
};

struct FitStatus
{
    bool isBusy = false;
    Slot slot = Slot::main;
    double fraction = 0;
    std::string name = {}, stage = {};
    Listening listening = Listening::none;
    ListPlace place = {};

    /** A preset is read too quickly for its progress to be worth showing. */
    bool isPreset = false;

    bool showsProgress() const { return isBusy && !(isPreset && fraction == 0); }
};

/** What a window shows. */
struct Status
{
    /** Rises whenever anything below changes. */
    uint64_t changeCount = 0;

    LoadedRoom main, partner;

    /** The listener's head, or null for the built-in one. No room, preset or undo changes it. */
    std::shared_ptr<const Head> head;

    /** A surround input reaches a stereo output through the head, whatever Binaural says. */
    bool busNeedsHead = false;

    /** See RoomSource::responseChanged(). It is null until the player is prepared. */
    std::shared_ptr<const Response> response;

    FitStatus fit;

    /** Loading failures and the like. A fit's own findings are in its room. */
    Message message;

    /** Whether the measurement plays in place of the room. */
    bool isComparing(const Controls& controls) const
    {
        return main.take && controls.isOn(Control::compare);
    }

    /** A sentence that says why Compare has no measurement to play. It is empty if there is one. */
    std::string whyNoCompare() const;
};
} // namespace tailfit
