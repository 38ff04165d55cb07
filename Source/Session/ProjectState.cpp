#include "Session/ProjectState.h"

#include "Files/Preset/FactoryRooms.h"
#include "Session/SharedRooms.h"

namespace tailfit
{
namespace
{
/** The rooms and the head, without loading any that is not there yet. */
SavedState playingIn(SceneStore& store)
{
    const SceneStore::Access state(store, std::nothrow);
    return {.scene = {state->current.main, state->current.partner}, .head = state->current.head};
}

/** Gives a restored room what no project stores, where that is in memory. */
void recoverUnsaved(LoadedRoom& restored, const LoadedRoom& playing)
{
    if (restored.room == playing.room && haveSameOrigin(restored, playing))
    {
        auto preset = std::move(restored.preset);
        restored = playing;
        restored.preset = std::move(preset);
    }
    if (!restored.take)
        restored.take = findSharedTake(restored);
}
} // namespace

SharedState ProjectState::save()
{
    try
    {
        SavedState saved;
        if (const SceneStore::Access state(store); state->hostState.isUnread())
            return state->hostState.bytes();
        else
            saved = {state->scene(),
                     state->window,
                     {},
                     state->programs.remembered(),
                     state->current.head};

        auto bytes = std::make_shared<const StatePieces>(encodeStateInPieces(saved));
        const SceneStore::Access state(store, std::nothrow);
        if (!state->hostState.isUnread())
            state->hostState.holdLoaded(std::move(bytes));
        return state->hostState.bytes();
    }
    catch (const std::exception& error)
    {
        ignoringFailure(
            [&]
            {
                store.post(Message::Kind::error,
                           failureSentence("The latest changes could not be saved with the project",
                                           error));
            });
        return SceneStore::Access(store, std::nothrow)->hostState.bytes();
    }
}

std::optional<SavedState> ProjectState::restore(const SharedState& bytes)
{
    try
    {
        requireSpareMemory();
        const auto playing = playingIn(store);
        auto saved = decodeState(*bytes->pieces.front(), playing);
        for (const auto slot : {Slot::main, Slot::partner})
            recoverUnsaved(saved.scene[slot], playing.scene[slot]);
        auto loaded = std::make_shared<const StatePieces>(encodeStateInPieces(saved));
        auto scene = saved.scene;
        const auto held = factoryIndexOf(scene.main.room->info);

        const SceneStore::Access state(store);
        state->programs.beginRestoring();
        state->current.head = saved.head;
        state->placeScene(std::move(scene));
        state->programs.beginReopening(saved.program, held);
        state->loadedChoice = state->programs.chosen();
        state->hostState.holdLoaded(std::move(loaded));
        state->window = saved.window;
        state->setMessage(Message::Kind::note, "");
        state->beforeLoad.reset();
        state->mustNotifyListener = false;
        return saved;
    }
    catch (const std::exception& error)
    {
        keepUnread(bytes, error);
        return std::nullopt;
    }
}

void ProjectState::noteLost()
{
    keepUnread(nullptr, std::bad_alloc());
}

void ProjectState::keepUnread(SharedState bytes, const std::exception& cause)
{
    const SceneStore::Access state(store, std::nothrow);
    if (state->programs.chosen() != state->loadedChoice)
        state->programs.noteRoomReplaced();
    state->programs.beginReopeningUnread();
    state->endFit();
    state->hostState.holdUnread(std::move(bytes), cause);
    state->setMessage(state->hostState.message().kind, state->hostState.message().text);
}

SharedState ProjectState::toRetry()
{
    const SceneStore::Access state(store, std::nothrow);
    return state->hostState.isWorthRetrying() ? state->hostState.bytes() : nullptr;
}

void ProjectState::startFromUserDefault()
{
    SceneStore::Access(store, std::nothrow)->startsFromUserDefault = true;
}

std::string ProjectState::windowState()
{
    const SceneStore::Access state(store);
    return state->window;
}

void ProjectState::setWindowState(std::string text)
{
    const SceneStore::Access state(store);
    state->window = std::move(text);
}
} // namespace tailfit
