#include "Session/SceneState.h"

#include "Session/Loading.h"
#include "Session/SharedRooms.h"
#include "Session/UserDefault.h"

#include <utility>

namespace tailfit
{
Scene SceneState::scene()
{
    if (!current.main.room && std::exchange(startsFromUserDefault, false))
        loadUserDefault();
    if (!current.main.room)
        current.main = sharedFactoryScene(defaultFactoryRoom()).main;
    return {current.main, current.partner, live.all()};
}

void SceneState::loadUserDefault()
{
    try
    {
        auto saved = readUserDefault();
        if (!saved)
            return;

        // A control that the host has set already stays as it is.
        const auto present = live.all();
        auto next = saved->scene.controls;
        for (const auto& info : controlTable())
            if (present[info.control] != info.initial)
                next.set(info.control, present[info.control]);

        current.main = std::move(saved->scene.main);
        current.partner = std::move(saved->scene.partner);
        current.head = current.head ? current.head : saved->head;
        programs.notePresetControls(controlsSetBy(current.main));
        live.change(present, next);
        beforeLoad = present;
        if (window.empty())
            window = std::move(saved->window);
        mustNotifyListener = true;
        ++changes;
    }
    catch (const Error& error)
    {
        // A project that could not be read has the more important message.
        if (!hostState.isUnread())
            setMessage(Message::Kind::warning,
                       failureSentence("Your default could not be loaded", error) +
                           " The factory hall plays instead.");
    }
}

void SceneState::loadChosenRoom()
{
    if (const auto index = programs.chosen(); index && index != loadedChoice)
    {
        // The controls were set when it was chosen.
        auto next = afterChoosing(sharedFactoryScene(factoryRooms()[*index]),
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

void SceneState::place(LoadedRoom placed, Slot slot)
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

void SceneState::placeScene(Scene scene)
{
    endFit();
    for (const auto& info : controlTable())
        live.set(info.control, scene.controls[info.control]);
    for (const auto slot : {Slot::main, Slot::partner})
        place(std::move(scene[slot]), slot);
}

void SceneState::setHead(std::shared_ptr<const Head> head)
{
    current.head = std::move(head);
    hostState.giveUpUnread();
    mustNotifyListener = true;
    ++changes;
    live.noteEdit();
}

void SceneState::change(const Scene& present, Scene next)
{
    if (next.controls != present.controls)
        beforeLoad = beforeLoad.value_or(present.controls);

    // The rooms go first, so that a window that polls meanwhile keeps the old controls for undo.
    place(std::move(next.main), Slot::main);
    place(std::move(next.partner), Slot::partner);
    live.change(present.controls, next.controls);
}

void SceneState::setMessage(Message::Kind kind, std::string text)
{
    current.message = {kind, std::move(text), current.message.serial + 1};
    ++changes;
}

void SceneState::dropUnchecked()
{
    if (std::exchange(unchecked, {}).room)
        live.noteEdit();
}

void SceneState::endFit()
{
    dropUnchecked();
    current.fit = {};
    ++changes;
}
} // namespace tailfit
