#pragma once

#include "Session/StatePieces.h"
#include "Session/Status.h"

namespace tailfit
{
/** Throws std::bad_alloc unless there is memory to spare for the host and for other instances. */
void requireSpareMemory();

/** The last state that the host gave or was given. One that could not be loaded stays here, so that
    it is saved back untouched. */
class HeldState
{
public:
    /** Null if there is none, or if there was no memory even to hold it. */
    const SharedState& bytes() const { return held; }

    /** Whether it differs from what plays, because it could not be loaded. */
    bool isUnread() const { return unread; }
    bool isWorthRetrying() const { return unread && lacksMemory; }

    /** Says why it is unread. */
    const Message& message() const { return why; }

    void holdLoaded(SharedState state);
    void holdUnread(SharedState state, const std::exception& cause);

    /** Call this when the user loads another room, which is saved from then on. */
    void giveUpUnread() { unread = false; }

private:
    SharedState held;
    bool unread = false, lacksMemory = false;
    Message why;
};
} // namespace tailfit
