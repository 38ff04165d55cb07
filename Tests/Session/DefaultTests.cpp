#include "Files/Preset/FactoryRooms.h"
#include "Files/WholeFile.h"
#include "Session/Playing.h"
#include "Session/UserDefault.h"
#include "Support/Catch.h"

namespace tailfit::test
{
TEST_CASE("A new instance starts from the user's default, and from nothing else", "[default]")
{
    const TemporaryFolder folder;
    setVariable("TAILFIT_PRESETS", folder.path().string());
    const auto hall = std::string(defaultFactoryRoom().name);

    // The file is not looked for until a room is needed.
    Session session;
    session.startFromUserDefault();
    const auto mine = wetScene(roomWithDecay(0.1), {"decay=1.5", "mix_lock=on", "freeze=on"});
    saveUserDefault(mine, "wide");

    SECTION("It brings its room, controls and window, and the host is told")
    {
        session.setControl(Control::width, 0.5f);
        CHECK(session.scene().main.room->info.name == mine.main.room->info.name);
        CHECK(session.controls() ==
              Controls(mine.controls).set(Control::freeze, 0).set(Control::width, 0.5f));
        CHECK(session.windowState() == "wide");
        CHECK(session.takeControlsBeforeLoad().has_value());
        CHECK(Session().scene().main.room->info.name == hall);
    }
    SECTION("A project wins, whether it comes before the default was loaded or after")
    {
        if (GENERATE(false, true))
            session.scene();
        session.restoreState(*Session().saveState());
        CHECK(session.scene().main.room->info.name == hall);
        CHECK(session.controls() == Controls());
    }
    SECTION("A damaged one gives a message and the factory hall")
    {
        writeFile(folder / "default.json", "{\"format\": \"tailf");
        CHECK(session.status().main.room->info.name == hall);
        CHECK_THAT(session.status().message.text, ContainsSubstring("default.json"));
    }
    SECTION("It can be removed")
    {
        removeUserDefault();
        CHECK(session.status().main.room->info.name == hall);
        CHECK(session.status().message.text.empty());
    }
}
} // namespace tailfit::test
