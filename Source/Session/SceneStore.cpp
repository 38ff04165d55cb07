#include "Session/SceneStore.h"

#include "Session/Loading.h"

#include <utility>

namespace tailfit
{
/** A scoped lock on the store. It first loads any factory room that the audio thread has chosen.
    It reports a change of room to the listener only after unlocking, so that the listener may
    call back into the store. */
class SceneStore::Access
{
public:
    explicit Access(SceneStore& storeToLock) : store(storeToLock), lock(store.mutex)
    {
        store.loadChosenRoom();
    }

    ~Access()
    {
        const auto mustNotify = std::exchange(store.mustNotifyListener, false);
        lock.unlock();
        if (mustNotify && store.listener)
            store.listener();
    }

    Access(const Access&) = delete;
    Access& operator=(const Access&) = delete;

private:
    SceneStore& store;
    std::unique_lock<std::mutex> lock;
};

SceneStore::SceneStore(std::function<void()> roomListener) : listener(std::move(roomListener)) {}

void SceneStore::chooseFactoryRoom(size_t index)
{
    if (programs.choose(index))
        ++changes;
}

void SceneStore::loadChosenRoom()
{
    if (const auto index = programs.chosen(); index && index != loadedChoice)
    {
        // The controls were set when it was chosen.
        auto next = afterChoosing(sceneOf(loadFactoryPreset(factoryRooms()[*index])),
                                  {current.main, current.partner});
        if (next.main.preset)
            next.main.preset->displaced = programs.presetControls().displaced;
        current.main = std::move(next.main);
        current.partner = std::move(next.partner);
        loadedChoice = index;
        hostState.giveUpUnread();
        mustNotifyListener = true;
        ++changes;
        if (current.fit.slot == Slot::main)
            endFit();
    }
}

void SceneStore::loadDefaultRoom()
{
    if (!current.main.room)
        current.main = sceneOf(loadFactoryPreset(defaultFactoryRoom())).main;
}

void SceneStore::place(LoadedRoom placed, Slot slot)
{
    if (slot == Slot::main && !placed.room)
        return;

    auto& held = slot == Slot::main ? current.main : current.partner;
    if (slot == Slot::main && placed.room != held.room)
    {
        programs.noteRoomReplaced();
        loadedChoice.reset();
    }
    if (slot == Slot::main)
        programs.notePresetControls(controlsSetBy(placed));
    if (placed.room != held.room)
        hostState.giveUpUnread();
    if (current.fit.slot == slot)
        endFit();

    held = std::move(placed);
    mustNotifyListener = true;
    ++changes;
    live.noteEdit();
}

void SceneStore::placeScene(Scene scene)
{
    endFit();
    for (const auto& info : controlTable())
        live.set(info.control, scene.controls[info.control]);
    for (const auto slot : {Slot::main, Slot::partner})
        place(std::move(scene[slot]), slot);
}

Scene SceneStore::scene()
{
    const Access access(*this);
    loadDefaultRoom();
    return {current.main, current.partner, live.all()};
}

ResponseRequest SceneStore::playedRequest()
{
    const Access access(*this);
    loadDefaultRoom();
    Scene played{current.main, current.partner, live.all()};
    if (unchecked.room)
        played[current.fit.slot] = unchecked;
    return requestFor(played, {.conditioned = !unchecked.room});
}

void SceneStore::setScene(Scene scene)
{
    const Access access(*this);
    placeScene(std::move(scene));
}

void SceneStore::setRoom(LoadedRoom room, Slot slot)
{
    const Access access(*this);
    place(std::move(room), slot);
}

void SceneStore::attachTake(const Room* room, std::shared_ptr<const Take> take)
{
    const Access access(*this);
    for (auto* held : {&current.main, &current.partner})
        if (held->room.get() == room)
        {
            held->take = std::move(take);
            ++changes;
            return live.noteEdit();
        }
}

StateBytes SceneStore::saveState()
{
    try
    {
        if (const Access access(*this); hostState.isUnread())
            return hostState.bytes();

        auto bytes = std::make_shared<const std::string>(
            encodeState({scene(), windowState(), {}, programs.remembered()}));
        const std::lock_guard lock(mutex);
        if (!hostState.isUnread())
            hostState.holdLoaded(std::move(bytes));
        return hostState.bytes();
    }
    catch (const std::exception& error)
    {
        ignoringFailure(
            [&]
            {
                post(Message::Kind::error,
                     failureSentence("The latest changes could not be saved with the project",
                                     error));
            });
        const std::lock_guard lock(mutex);
        return hostState.bytes();
    }
}

std::optional<SavedState> SceneStore::restoreState(const StateBytes& bytes)
{
    try
    {
        requireSpareMemory();
        auto state = decodeState(*bytes);
        auto scene = state.scene;
        const auto held = factoryIndexOf(scene.main.room->info);

        const Access access(*this);
        programs.beginRestoring();
        placeScene(std::move(scene));
        programs.beginReopening(state.program, held);
        loadedChoice = programs.chosen();
        hostState.holdLoaded(bytes);
        window = state.window;
        setMessage(Message::Kind::note, "");
        mustNotifyListener = false;
        return state;
    }
    catch (const std::exception& error)
    {
        keepUnread(bytes, error);
        return std::nullopt;
    }
}

void SceneStore::noteLostState()
{
    keepUnread(nullptr, std::bad_alloc());
}

void SceneStore::keepUnread(StateBytes bytes, const std::exception& cause)
{
    // Access would load a program's room, which may be what there is no memory for.
    const std::lock_guard lock(mutex);
    if (programs.chosen() != loadedChoice)
        programs.noteRoomReplaced();
    programs.beginReopeningUnread();
    endFit();
    hostState.holdUnread(std::move(bytes), cause);
    setMessage(hostState.message().kind, hostState.message().text);
}

StateBytes SceneStore::stateToRetry()
{
    const std::lock_guard lock(mutex);
    return hostState.isWorthRetrying() ? hostState.bytes() : nullptr;
}

std::string SceneStore::windowState()
{
    const Access access(*this);
    return window;
}

void SceneStore::setWindowState(std::string text)
{
    const Access access(*this);
    window = std::move(text);
}

Status SceneStore::status()
{
    const Access access(*this);
    loadDefaultRoom();
    current.changeCount = changes;
    return current;
}

void SceneStore::setMessage(Message::Kind kind, std::string text)
{
    current.message = {kind, std::move(text), current.message.serial + 1};
    ++changes;
}

void SceneStore::post(Message::Kind kind, std::string text)
{
    // One failure often brings on another, which must not hide the first.
    const Access access(*this);
    const auto repeatsFirst = kind == Message::Kind::error && hostState.isUnread();
    setMessage(kind, repeatsFirst ? hostState.message().text + " " + text : std::move(text));
}

void SceneStore::showResponse(std::shared_ptr<const Response> response)
{
    const Access access(*this);
    current.response.swap(response);
    ++changes;
}

SceneStore::FitTicket SceneStore::beginFit(std::string name, Slot slot, Listening listening)
{
    const Access access(*this);
    current.fit = {true, slot, 0, std::move(name), "Reading", listening};
    setMessage(Message::Kind::note, "");
    dropUnchecked();
    return ++newestFit;
}

void SceneStore::endListening(FitTicket ticket)
{
    const Access access(*this);
    if (!isCurrentFit(ticket))
        return;
    current.fit.listening = Listening::none;
    current.fit.fraction = 0;
    ++changes;
}

bool SceneStore::reportFit(FitTicket ticket, double fraction, std::string_view stage)
{
    const Access access(*this);
    if (!isCurrentFit(ticket))
        return false;

    current.fit.fraction = std::max(current.fit.fraction, fraction);
    current.fit.stage = stage;
    ++changes;
    return true;
}

void SceneStore::completeFit(FitTicket ticket, JobResult result)
{
    const Access access(*this);
    if (!isCurrentFit(ticket))
        return;

    const auto slot = current.fit.slot;
    if (slot == Slot::main && result.load)
    {
        const Scene present{current.main, current.partner, live.all()};
        auto next = result.load == Load::match ? afterMatching(std::move(result.room), present)
                                               : afterChoosing({std::move(result.room)}, present);
        if (next.controls != present.controls)
            beforeLoad = beforeLoad.value_or(present.controls);

        // The rooms go first, so that a window that polls meanwhile keeps the old controls for
        // undo.
        place(std::move(next.main), Slot::main);
        place(std::move(next.partner), Slot::partner);
        live.change(present.controls, next.controls);
    }
    else
        place(std::move(result.room), slot);
    if (!result.message.text.empty())
        setMessage(result.message.kind, std::move(result.message.text));
}

std::optional<Controls> SceneStore::takeControlsBeforeLoad()
{
    const Access access(*this);
    return std::exchange(beforeLoad, std::nullopt);
}

void SceneStore::failFit(FitTicket ticket, std::string why)
{
    const Access access(*this);
    if (!isCurrentFit(ticket))
        return;
    endFit();
    setMessage(Message::Kind::error, std::move(why));
}

void SceneStore::playUnchecked(FitTicket ticket, LoadedRoom room)
{
    const Access access(*this);
    if (!isCurrentFit(ticket))
        return;
    unchecked = std::move(room);
    live.noteEdit();
}

void SceneStore::dropUnchecked()
{
    if (std::exchange(unchecked, {}).room)
        live.noteEdit();
}

void SceneStore::endFit()
{
    dropUnchecked();
    current.fit = {};
    ++changes;
}

void SceneStore::cancelFit()
{
    const Access access(*this);
    endFit();
}
} // namespace tailfit
