#pragma once

#include "Session/SavedState.h"
#include "Session/SceneStore.h"

namespace tailfit
{
/** Saves a SceneStore for the host's project, and restores it. Session.h documents the rules. */
class ProjectState
{
public:
    explicit ProjectState(SceneStore& storeToSave) : store(storeToSave) {}

    SharedState save();

    /** The state is in one piece. If it is refused, this posts a message and returns nothing. */
    std::optional<SavedState> restore(const SharedState& bytes);

    /** The state that could not be restored for lack of memory, or null. */
    SharedState toRetry();
    void noteLost();
    void startFromUserDefault();

    std::string windowState();
    void setWindowState(std::string text);

private:
    void keepUnread(SharedState bytes, const std::exception& cause);

    SceneStore& store;
};
} // namespace tailfit
