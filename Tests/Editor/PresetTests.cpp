#include "Editor/EditorFixture.h"
#include "Files/Preset/UserLists.h"
#include "Files/SavedPresets.h"
#include "Files/WholeFile.h"
#include "Report/ManualPage.h"
#include "Session/UserDefault.h"
#include "Support/Catch.h"

namespace tailfit::test
{
namespace
{
struct BrowserFixture : WindowFixture
{
    void save(const juce::String& name, const juce::String& tags = {})
    {
        user.click("Save preset");
        user.type(name);
        user.click(user.find<juce::TextEditor>("Tags"));
        user.type(tags);
        user.press("return");
        user.settle();
    }

    /** Returns the rows of a list as a screen reader hears them. */
    std::vector<std::string> rowsOf(const juce::String& list)
    {
        user.settle();
        auto& model = *user.find<juce::ListBox>(list).getModel();
        std::vector<std::string> rows(static_cast<size_t>(model.getNumRows()));
        for (size_t row = 0; row < rows.size(); ++row)
            rows[row] = model.getNameForRow(static_cast<int>(row)).toStdString();
        return rows;
    }

    void clickRow(const juce::String& list, int row, float x = 80)
    {
        auto& box = user.find<juce::ListBox>(list);
        user.click(box, box.getRowPosition(row, true).toFloat().getCentre().withX(x));
        user.settle();
    }
};
} // namespace

TEST_CASE_METHOD(BrowserFixture, "A changed preset is marked until it is saved, undone or reset")
{
    CHECK(described("Presets") == "Start");
    dial("Size").enter("2");
    CHECK(described("Presets") == "Start, changed");
    save("Wide");
    user.click("Freeze");
    CHECK(described("Presets") == "Wide");
    dial("Mix").enter("50");
    CHECK(described("Presets") == "Wide, changed");
    user.click("Undo");
    CHECK(described("Presets") == "Wide");

    // The project remembers what the preset stored.
    processor.session().restoreState(*processor.session().saveState());
    CHECK(described("Presets") == "Wide");

    user.click("Presets");
    user.click("Init");
    CHECK(processor.controls() == Controls().set(Control::freeze, 1));
    CHECK(described("Presets") == "Wide, changed");
    user.click("Undo");
    CHECK(control(Control::size) == Approx(2));
}

TEST_CASE_METHOD(EditorFixture, "A and B keep their own rooms, controls and undo, past the window")
{
    {
        ui::Editor editor(processor);
        Driver user(editor);
        user.find<ui::Dial>("Size").enter("2");
        user.click("A/B");
        CHECK(control(Control::size) == Approx(2));
        CHECK_FALSE(user.find("Undo").isEnabled());
        user.drop({writeRoom("Hall", 0.4)});
        user.settle();
        user.find<ui::Dial>("Size").enter("0.5");

        user.click("A/B");
        CHECK((room().info.name == "Start" && control(Control::size) == Approx(2)));
        user.click("Undo");
        CHECK(control(Control::size) == 1);
    }
    ui::Editor editor(processor);
    Driver user(editor);
    user.click("A/B");
    CHECK((room().info.name == "Hall" && control(Control::size) == Approx(0.5)));

    user.click("Presets");
    user.click("Copy B to A");
    user.press("escape");
    user.click("A/B");
    CHECK_FALSE(user.find<juce::Button>("A/B").getToggleState());
    CHECK(room().info.name == "Hall");
}

TEST_CASE_METHOD(BrowserFixture,
                 "The browser finds by tag, ranks by name, and lists the time played")
{
    dial("Decay").enter("0.9");
    save("Mine", "Kazoo, lead vocal");
    user.click("Presets");
    user.type("kazoo");
    CHECK(rowsOf("Rooms") == std::vector<std::string>{"Mine, 0.90 s"});
    user.press("command + a");
    user.press("backspace");

    clickRow("Categories", 1);
    CHECK(rowsOf("Tags") == std::vector<std::string>{"Any use", "Kazoo", "Lead vocal"});
    user.click(user.find("Search"));
    user.type("york m");
    CHECK_THAT(rowsOf("Rooms").at(0), ContainsSubstring("York Minster"));
    user.press("command + a");
    user.type("booth vocal");
    user.press("return");
    user.settle();
    CHECK(room().info.name == "Vocal Booth");
    CHECK(described("Presets") == "Vocal Booth"); // The saved preset has taken its Decay with it.
}

TEST_CASE_METHOD(BrowserFixture, "A factory setting is found by tag, and its controls end with it")
{
    const auto choose = [&](const char* search)
    {
        user.click("Presets");
        user.type(search);
        user.press("return");
        user.settle();
    };
    choose("reverse gated");
    const auto setting = factoryControls(*findFactoryRoom("Reverse Snare")).value();
    CHECK(described("Presets") == "Reverse Snare");
    CHECK(control(Control::gate) == Approx(setting[Control::gate]));

    choose("living room");
    CHECK(processor.controls() == Controls().set(Control::mix, 1));

    // What the user moves stays, and no preset moves Output.
    editor.viewModel().set(Control::output, -6);
    choose("reverse gated");
    editor.viewModel().set(Control::mix, 0.75f);
    CHECK(control(Control::output) == -6);
    choose("living room");
    CHECK(processor.controls() == Controls().set(Control::mix, 0.75f).set(Control::output, -6));
}

TEST_CASE_METHOD(BrowserFixture, "A preset is starred, renamed and deleted in the browser")
{
    save("Taken");
    save("Old");
    user.click("Presets");
    clickRow("Categories", 1);
    clickRow("Rooms", 1, 16); // A click on the star loads nothing.
    CHECK(room().info.name == "Old");
    CHECK(user.find<juce::ListBox>("Rooms").getSelectedRow() == 0);
    clickRow("Rooms", 1, 16);
    user.click("Favourite");
    clickRow("Categories", 2);
    CHECK(rowsOf("Rooms") == std::vector<std::string>{"Old, 0.30 s"});

    const auto renameTo = [&](const char* name)
    {
        user.click("Rename");
        user.type(name);
        user.press("return");
        user.settle();
    };
    renameTo("Taken");
    CHECK_THAT(described("Notice"), ContainsSubstring("already have"));
    renameTo("New");
    CHECK(rowsOf("Rooms") == std::vector<std::string>{"New, 0.30 s"});
    CHECK(room().info.name == "New");

    user.click(user.find("Delete"), {}, 2);
    user.settle();
    CHECK(savedPresets().size() == 2);
    user.click("Delete");
    user.click("Delete it");
    CHECK(rowsOf("Rooms").empty());
    REQUIRE(savedPresets().size() == 1);
    CHECK(savedPresets()[0].name == "Taken");
    CHECK(loadFavourites().empty());
    CHECK(room().info.name == "New");
}

TEST_CASE_METHOD(BrowserFixture,
                 "Delete takes a selected preset that is damaged, not the playing one")
{
    save("Good");
    const auto damaged = userPresetFolder() / "Damaged.tailfit";
    writeFile(damaged, "{");
    user.click("Presets");
    user.settle();
    clickRow("Categories", 1);
    clickRow("Rooms", 0);
    REQUIRE(room().info.name == "Good");
    user.click("Delete");
    user.click("Delete it");
    CHECK(rowsOf("Rooms") == std::vector<std::string>{"Good, 0.30 s"});
    CHECK_FALSE(std::filesystem::exists(damaged));
}

TEST_CASE_METHOD(BrowserFixture, "A search keeps the order that was chosen")
{
    user.click("Presets");
    user.click("Sort by decay");
    user.click(user.find<juce::TextEditor>("Search"));
    user.type("plate");
    CHECK(processor.session().browser().filter() ==
          Filter{.search = "plate", .sortBy = SortBy::decay});
}

TEST_CASE_METHOD(BrowserFixture, "Tags are edited in the browser, and Escape then closes it")
{
    user.click("Presets");
    user.type("office");
    user.press("cursor down");
    user.settle();
    user.click("Edit tags");
    user.type("Kazoo");
    user.press("return");
    CHECK(rowsOf("Tags").size() > 2);
    CHECK(loadListedTags().at("Office") == std::vector<std::string>{"dialogue", "film", "kazoo"});
    user.press("escape");
    CHECK(user.tryFind("Rooms") == nullptr);
}

TEST_CASE_METHOD(EditorFixture,
                 "A dropped folder joins the browser, whose filter outlasts the window")
{
    std::filesystem::create_directories(folder / "Bought");
    writeRoom("Bought/Long", 0.5);
    writeRoom("Bought/Short", 0.2);
    {
        ui::Editor editor(processor);
        Driver user(editor);
        const auto numRows = [&]
        { return user.find<juce::ListBox>("Rooms").getModel()->getNumRows(); };
        user.drop({folder / "Bought"});
        user.settle();
        CHECK(numRows() == 2);
        user.click("Sort by decay");

        // The factory's categories are all in view, and so is the folder.
        const auto& categories = user.find<juce::ListBox>("Categories");
        CHECK(categories.getModel()->getNumRows() <= categories.getNumRowsOnScreen());
    }
    ui::Editor editor(processor);
    Driver user(editor);
    for (const auto* name : {"Short", "Long", "Short"})
    {
        user.click("Next preset");
        user.settle();
        CHECK(room().info.name == name);
    }
    user.click("Undo");
    CHECK(room().info.name == "Long");

    user.click("Presets");
    user.click("Remove folder");
    user.settle();
    CHECK(loadJoinedFolders().empty());
    CHECK(std::filesystem::exists(folder / "Bought/Long.wav"));
    CHECK(user.find<juce::ListBox>("Categories").getSelectedRow() == 0);
}

TEST_CASE_METHOD(BrowserFixture, "The menu sizes the window, and saves and removes a default")
{
    const auto choose = [&](const juce::String& text)
    {
        const auto menu = user.find<ui::MainMenu>("Menu").menu();
        for (juce::PopupMenu::MenuItemIterator items(menu, true); items.next();)
            if (const auto& item = items.getItem(); item.text == text && item.isEnabled)
                item.action();
        user.settle();
    };
    choose("75 %");
    CHECK(editor.getWidth() == ui::Editor::smallestWidth);
    choose("Save as default");

    Processor fresh;
    fresh.session().startFromUserDefault();
    CHECK(ui::Editor(fresh).getWidth() == ui::Editor::smallestWidth);
    CHECK(fresh.session().scene().main.room->info.name == "Start");
    CHECK(fresh.parameter(Control::mix).getValue() == 1);

    choose("Back to the factory default");
    CHECK_FALSE(hasUserDefault());
    choose("Credits");
    CHECK_NOTHROW(user.find<juce::Button>("Close"));
}

TEST_CASE("The manual is one web page, with its pictures, in which every link leads somewhere")
{
    const juce::String page = ui::fromUtf8(manualPage("docs"));
    CHECK(page.contains("<h2 id=\"manual/presets.md:find-one\">Find one</h2>"));
    CHECK(page.contains("src=\"data:image/png;base64,iVBOR"));

    const auto html = page.toStdString();
    std::set<std::string> targets;
    for (auto at = html.find("href=\"#"); at != std::string::npos;
         at = html.find("href=\"#", at + 1))
        targets.insert(html.substr(at + 7, html.find('"', at + 7) - at - 7));
    std::erase_if(targets, [&](const std::string& target)
                  { return html.find("id=\"" + target + '"') != std::string::npos; });
    CAPTURE(targets);
    CHECK(targets.empty());
}
} // namespace tailfit::test
