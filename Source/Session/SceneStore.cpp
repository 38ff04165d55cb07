#include "Session/SceneStore.h"

#include "Session/SharedRooms.h"

#include <utility>

namespace tailfit
{
SceneStore::Access::Access(SceneStore& storeToLock) : store(storeToLock), lock(store.mutex)
{
    store.state.loadChosenRoom();
}

SceneStore::Access::Access(SceneStore& storeToLock, std::nothrow_t)
    : store(storeToLock), lock(store.mutex)
{
}

SceneStore::Access::~Access()
{
    const auto mustNotify = std::exchange(store.state.mustNotifyListener, false);
    lock.unlock();
    if (mustNotify && store.listener)
        store.listener();
}

void SceneStore::chooseFactoryRoom(size_t index)
{
    if (state.programs.choose(index))
        ++state.changes;
}

ResponseRequest SceneStore::playedRequest()
{
    const Access access(*this);
    auto played = state.scene();
    if (state.unchecked.room)
        played[state.current.fit.slot] = state.unchecked;
    auto request = requestFor(played, {.conditioned = !state.unchecked.room});
    request.head = state.current.head;
    return request;
}

std::optional<Controls> SceneStore::takeControlsBeforeLoad()
{
    const Access access(*this);
    return std::exchange(state.beforeLoad, std::nullopt);
}

void SceneStore::attachTake(const LoadedRoom& restored, const std::shared_ptr<const Take>& take)
{
    const Access access(*this);
    for (auto* held : {&state.current.main, &state.current.partner})
        if (held->room == restored.room && !held->take && haveSameOrigin(*held, restored))
        {
            held->take = take;
            ++state.changes;
            state.live.noteEdit();
        }
}

Status SceneStore::status()
{
    const Access access(*this);
    state.scene();
    state.current.changeCount = state.changes;
    return state.current;
}

void SceneStore::post(Message::Kind kind, std::string text)
{
    // One failure often brings on another, which must not hide the first.
    const Access access(*this);
    const auto& held = state.hostState;
    const auto repeatsFirst = kind == Message::Kind::error && held.isUnread();
    state.setMessage(kind, repeatsFirst ? held.message().text + " " + text : std::move(text));
}

void SceneStore::showResponse(std::shared_ptr<const Response> response)
{
    const Access access(*this);
    state.current.response.swap(response);
    ++state.changes;
}
} // namespace tailfit
