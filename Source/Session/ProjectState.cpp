#include "Session/ProjectState.h"

#include "Files/Preset/FactoryRooms.h"

namespace tailfit
{
StateBytes ProjectState::save()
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

        auto bytes = std::make_shared<const std::string>(encodeState(saved));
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

std::optional<SavedState> ProjectState::restore(const StateBytes& bytes)
{
    try
    {
        requireSpareMemory();
        auto saved = decodeState(*bytes);
        auto scene = saved.scene;
        const auto held = factoryIndexOf(scene.main.room->info);

        const SceneStore::Access state(store);
        state->programs.beginRestoring();
        state->current.head = saved.head;
        state->placeScene(std::move(scene));
        state->programs.beginReopening(saved.program, held);
        state->loadedChoice = state->programs.chosen();
        state->hostState.holdLoaded(bytes);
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

void ProjectState::keepUnread(StateBytes bytes, const std::exception& cause)
{
    const SceneStore::Access state(store, std::nothrow);
    if (state->programs.chosen() != state->loadedChoice)
        state->programs.noteRoomReplaced();
    state->programs.beginReopeningUnread();
    state->endFit();
    state->hostState.holdUnread(std::move(bytes), cause);
    state->setMessage(state->hostState.message().kind, state->hostState.message().text);
}

StateBytes ProjectState::toRetry()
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
