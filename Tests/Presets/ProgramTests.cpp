#include "Files/Preset/FactoryRooms.h"
#include "Plugin/ProgramNumbers.h"
#include "Session/SceneStore.h"
#include "Support/Catch.h"

namespace tailfit::test
{
namespace
{
size_t programIndexOf(std::string_view name)
{
    const auto* entry = findFactoryRoom(name);
    REQUIRE(entry != nullptr);
    return static_cast<size_t>(entry - factoryRooms().data());
}
} // namespace

TEST_CASE("The programs of version 1 keep their names and numbers")
{
    const std::array<std::string_view, highestProgramOfVersion1> released{
        "Pantheon",           "St Albans Lady Chapel",
        "St Andrew's Church", "St Lawrence Church",
        "Willowdale Church",  "York Minster",
        "Auditorium",         "Club Hall",
        "Concert Hall",       "Royal Ballroom",
        "Symphony Hall",      "Aachen Stairway",
        "Brick Stairwell",    "Railway Tunnel",
        "School Hallway",     "York Stairwell",
        "Basement Workshop",  "Empty Bedroom",
        "Lecture Room",       "Living Room",
        "Meeting Room",       "Office",
        "Small Bathroom",     "Drum Room",
        "Echo Chamber",       "Scoring Stage",
        "Vocal Booth",        "Wood Studio",
        "Car Park",           "Maes Howe Tomb",
        "Open-Air Theatre",   "Stone Tower"};
    for (size_t i = 0; i < released.size(); ++i)
    {
        CHECK(factoryRooms()[i].name == released[i]);
        CHECK_FALSE(factoryControls(factoryRooms()[i]));
    }
}

TEST_CASE("A normalised value selects its program, whichever version stored it")
{
    const auto highest = static_cast<int>(factoryRooms().size()) + 1;
    const auto stored = [](int program, int of) { return float(program) / float(of); };
    for (int program = 0; program <= highestProgramOfVersion1; ++program)
        CHECK(programAt(stored(program, highestProgramOfVersion1), highest + 1) == program);
    for (int program = 0; program < highest; ++program)
        CHECK(programAt(stored(program, highest), highest + 1) == program);
}

TEST_CASE("A program that is a setting sets the controls at once, and the mix unless it is locked")
{
    SceneStore store({});
    store.controls().set(Control::tilt, 2);
    store.controls().set(Control::output, -6);
    store.chooseFactoryRoom(programIndexOf("Gated Snare"));
    auto wanted = *factoryControls(*findFactoryRoom("Gated Snare"));
    CHECK(wanted.isOn(Control::gate));
    CHECK(store.controls().all() == Controls(wanted).set(Control::output, -6));

    // A control that the host sets next holds, though the room is loaded only later.
    store.controls().set(Control::gate, 100);
    const auto scene = store.scene();
    CHECK(scene.controls[Control::gate] == 100);
    CHECK(scene.main.room->info.name == "Gated Snare");
    CHECK(scene.main.preset.value().controls == wanted);

    store.controls().set(Control::mix, 1);
    store.controls().set(Control::mixLock, 1);
    store.chooseFactoryRoom(programIndexOf("Lead Vocal Plate"));
    CHECK(store.controls()[Control::mix] == 1);
    CHECK_FALSE(store.controls().all().isOn(Control::gate));
}

TEST_CASE("A plain room keeps the user's controls, but not a setting's untouched ones")
{
    const auto isTouched = GENERATE(false, true);
    SceneStore store({});
    store.chooseFactoryRoom(programIndexOf("Gated Snare"));
    store.controls().set(Control::mix, 1);
    if (isTouched)
        store.controls().set(Control::tilt, 1);

    store.chooseFactoryRoom(programIndexOf("Office"));
    CHECK(store.controls().all().isOn(Control::gate) == isTouched);
    CHECK(store.controls()[Control::mix] == 1);
}

TEST_CASE("A project reopens as it was, even if the host then sends its program again")
{
    const auto index = programIndexOf(GENERATE("Gated Snare", "Office"));
    SceneStore saving({});
    saving.chooseFactoryRoom(index);
    saving.controls().set(Control::gate, 123);

    // Another version's fit of the same room differs like this.
    auto scene = saving.scene();
    auto room = *scene.main.room;
    room.levelling = Levelling::gain;
    scene.main.room = std::make_shared<const Room>(room);
    saving.setScene(scene);
    const auto state = saving.saveState();

    SceneStore store({});
    store.restoreState(state);
    store.chooseFactoryRoom(index);
    CHECK((store.saveState() == state));

    store.chooseFactoryRoom(programIndexOf("Lead Vocal Plate"));
    store.scene();
    store.chooseFactoryRoom(index);
    CHECK(store.scene().main.room->levelling == Levelling::balanced);
    CHECK(store.controls()[Control::gate] != 123);
}
} // namespace tailfit::test
