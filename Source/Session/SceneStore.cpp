#include "Session/SceneStore.h"

#include "Model/LoadRules.h"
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

SceneStore::SceneStore(std::function<void()> roomListener) : listener(std::move(roomListener))
{
    // This parses all settings, so that the audio thread need not.
    factoryControls(defaultFactoryRoom());
}

void SceneStore::chooseFactoryRoom(size_t index)
{
    if (index >= factoryRooms().size() || choice.exchange(index) == index)
        return;

    // A host may send a project's program after its state, which must not undo the user's changes.
    const auto earlier = heldPreset.exchange(index);
    if (!isRestored.exchange(false) || earlier != index)
    {
        const auto present = live.all();
        const auto* last = earlier == noChoice ? nullptr : &factoryRooms()[earlier];
        live.change(present, afterProgram(factoryRooms()[index], last, present));
    }
    ++changes;
    live.noteEdit();
}

std::optional<size_t> SceneStore::chosenFactoryRoom() const
{
    const auto index = choice.load();
    return index == noChoice ? std::nullopt : std::optional(index);
}

void SceneStore::loadChosenRoom()
{
    if (const auto index = choice.load(); index != noChoice && index != loadedChoice)
    {
        current.main = sceneOf(loadFactoryPreset(factoryRooms()[index])).main;
        loadedChoice = index;
        newerState.clear();
        mustNotifyListener = true;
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
        const auto* factory = findFactoryRoom(placed.room->info);
        heldPreset =
            factory != nullptr ? static_cast<size_t>(factory - factoryRooms().data()) : noChoice;
        choice = loadedChoice = noChoice;
        isRestored = false;
    }
    if (placed.room != held.room)
        newerState.clear();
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

std::string SceneStore::saveState()
{
    if (const Access access(*this); !newerState.empty())
        return newerState;
    return encodeState({scene(), windowState()});
}

std::optional<SavedState> SceneStore::restoreState(std::string_view bytes)
{
    try
    {
        auto state = decodeState(bytes);
        const Access access(*this);
        placeScene(state.scene);
        loadedChoice = heldPreset;
        isRestored = true;
        window = state.window;
        setMessage(Message::Kind::note, "");
        mustNotifyListener = false;
        return state;
    }
    catch (const NewerFormat&)
    {
        const Access access(*this);
        newerState = bytes;
        endFit();
        setMessage(Message::Kind::warning,
                   "This project was saved by a newer Tailfit, so its room cannot be played here. "
                   "Its settings are saved back unchanged until you load another room.");
    }
    catch (const std::exception& error)
    {
        post(Message::Kind::error, "The project's settings for Tailfit are damaged (" +
                                       std::string(error.what()) + "), so they were not loaded.");
    }
    return std::nullopt;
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
    const Access access(*this);
    setMessage(kind, std::move(text));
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
    const auto present = live.all();
    auto wanted = present;
    if (slot == Slot::main && result.placing)
    {
        wanted = afterLoad(Load::match, present, *result.placing);
        result.room.preset = settingsOf({{}, current.partner, wanted});
        beforeMatch = beforeMatch.value_or(present);
    }

    // The room goes first, so that a window that polls meanwhile keeps the old controls for undo.
    place(std::move(result.room), slot);
    live.change(present, wanted);
    if (!result.message.text.empty())
        setMessage(result.message.kind, std::move(result.message.text));
}

std::optional<Controls> SceneStore::takeControlsBeforeMatch()
{
    const Access access(*this);
    return std::exchange(beforeMatch, std::nullopt);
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
