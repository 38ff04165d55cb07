#pragma once

#include "Playback/ResponseMaker.h"

#include <exception>

namespace tailfit
{
/** Gives a Player its rooms, and hears what became of them. It is called on whichever thread draws,
    which is the audio thread only in an offline render. After a change of room, it must call
    LiveControls::noteEdit(). */
class RoomSource
{
public:
    virtual ~RoomSource() = default;

    /** The rooms with the controls of the same moment. The player sets the target, except that it
        leaves `conditioned` off for a room that is about to be replaced. */
    virtual ResponseRequest request() = 0;

    /** Returns once no room is on its way, so that an offline render does not depend on timing. */
    virtual void waitForRooms() = 0;

    /** Called before the player takes much memory, and again before it keeps that. It may throw
        std::bad_alloc to refuse. */
    virtual void checkMemory() {}

    /** Asked during a draw for which its caller waits. If false, the draw is given up. */
    virtual bool keepsWaiting() { return true; }

    /** Called for each new room. A source that saw it coming may have drawn it already. */
    virtual std::optional<ResponseMaker> makerThatDrew(const Room*) { return std::nullopt; }

    /** The response that now plays, after levelling and shaping. On a stereo bus it lacks width and
        mono bass, and on any bus the tone, which the audio path applies. Drift does not report its
       responses. */
    virtual void responseChanged(std::shared_ptr<const Response> response) = 0;

    /** The response has begun to outlast the longest that can play, and is faded out by then. */
    virtual void tailShortened(double seconds) = 0;

    /** Called while the exception is being handled. The previous response keeps playing. */
    virtual void drawFailed(const std::exception& cause) = 0;
};
} // namespace tailfit
