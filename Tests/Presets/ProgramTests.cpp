#include "Dsp/Random.h"
#include "Files/Preset/FactoryRooms.h"
#include "Files/WholeFile.h"
#include "Plugin/ProgramNumbers.h"
#include "Session/Loading.h"
#include "Session/ProjectState.h"
#include "Support/Catch.h"

namespace tailfit::test
{
namespace
{
SharedState inOnePiece(std::string bytes)
{
    return std::make_shared<const StatePieces>(StatePieces{{asShared(std::move(bytes))}});
}

size_t programIndexOf(std::string_view name)
{
    const auto* entry = findFactoryRoom(name);
    REQUIRE(entry != nullptr);
    return static_cast<size_t>(entry - factoryRooms().data());
}
} // namespace

TEST_CASE("The list of programs never changes, whatever presets are added after it")
{
    std::string names;
    for (int program = 1; program < numHostPrograms; ++program)
        names.append(factoryRooms()[factoryIndexOfProgram(program)].name).append("\n");
    CHECK(names == readFile("Tests/Presets/ProgramNames.txt", 1 << 16));
    for (size_t i = 0; i < highestProgramOfVersion1; ++i)
        CHECK_FALSE(factoryControls(factoryRooms()[i]));
}

TEST_CASE("A normalised value selects its program, whichever version stored it")
{
    const auto highest = numHostPrograms - 1;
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

TEST_CASE("A program and the window's choice of the same preset agree, in any order of edits")
{
    Random random(20);
    SceneStore hosted({}), clicked({});
    for (int step = 0; step < 60; ++step)
    {
        const auto index = random.below(numFactoryPrograms);
        if (index == hosted.chosenFactoryRoom())
            continue;
        hosted.chooseFactoryRoom(index);
        clicked.setScene(
            afterChoosing(sceneOf(loadFactoryPreset(factoryRooms()[index])), clicked.scene()));
        CAPTURE(step);
        REQUIRE(hosted.scene().controls == clicked.scene().controls);

        for (auto numEdits = random.below(4); numEdits > 0; --numEdits)
        {
            const auto& info = controlTable()[random.below(numControls)];
            const auto value = info.fromPosition(static_cast<float>(random.uniform()));
            for (auto* store : {&hosted, &clicked})
                store->controls().set(info.control, value);
        }
    }
}

TEST_CASE("No factory setting moves Output, and none outlives its room")
{
    const auto trimmed = Controls().set(Control::output, -6);
    for (const auto& preset : factoryRooms())
    {
        CAPTURE(std::string(preset.name));
        SetControls byPreset;
        const auto chosen = afterProgram(preset, trimmed, byPreset);
        CHECK(chosen[Control::output] == -6);
        CHECK(afterProgram(defaultFactoryRoom(), chosen, byPreset) == trimmed);
    }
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
    const auto state = inOnePiece(ProjectState(saving).save()->joined());

    SceneStore store({});
    ProjectState(store).restore(state);
    store.notePlayed(5);
    store.chooseFactoryRoom(index);
    CHECK((ProjectState(store).save()->joined() == state->joined()));

    store.chooseFactoryRoom(programIndexOf("Lead Vocal Plate"));
    store.scene();
    store.chooseFactoryRoom(index);
    CHECK(store.scene().main.room->levelling == Levelling::balanced);
    CHECK(store.controls()[Control::gate] != 123);
}

TEST_CASE("The program that a host remembers yields to the project, and can be chosen again later")
{
    const auto index = programIndexOf("Snare Plate");
    const auto own = sceneOf(loadPreset("Tests/Files/Fixtures/modelled-version-2.tailfit"));
    SceneStore store({});

    // State of version 1 or 2 may not name the program. Ardour sends it before the state too.
    const auto isNamed = GENERATE(false, true);
    if (!isNamed)
        store.chooseFactoryRoom(index);
    const auto state =
        inOnePiece(encodeState({own, "", {}, isNamed ? std::optional(index) : std::nullopt}));
    ProjectState(store).restore(state);
    store.chooseFactoryRoom(index);
    store.notePlayed(0.1);
    store.chooseFactoryRoom(index);
    CHECK((ProjectState(store).save()->joined() == state->joined()));

    store.notePlayed(1);
    store.chooseFactoryRoom(index);
    CHECK(store.scene().main.room->info.name == "Snare Plate");
}
} // namespace tailfit::test
