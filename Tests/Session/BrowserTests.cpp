#include "Catalogue/Facts.h"
#include "Catalogue/FitCache.h"
#include "Catalogue/Listing.h"
#include "Files/Audio/AudioWriter.h"
#include "Files/FolderTree.h"
#include "Files/Preset/UserLists.h"
#include "Files/WholeFile.h"
#include "Session/Browser.h"
#include "Session/Playing.h"
#include "Support/Catch.h"

namespace tailfit::test
{
namespace
{
using Names = std::vector<std::string>;

struct LibraryFixture
{
    LibraryFixture()
    {
        setVariable("TAILFIT_PRESETS", (home / "presets").string());
        setVariable("TAILFIT_CACHE", (home / "cache").string());
    }

    std::filesystem::path writeResponse(const std::string& name, double t60Seconds,
                                        std::optional<size_t> channel = {}) const
    {
        auto signal = madeMeasurement(t60Seconds).response.signal;
        auto path = home / name;
        makeFolders(path.parent_path());
        writeAudio(path, channel ? channelOf(signal, *channel) : signal,
                   channel ? Layout::mono : Layout::stereo);
        return path;
    }

    static Names namesOf(const Filter& filter)
    {
        Names names;
        for (const auto& entry : filter.apply(listEntries()))
            names.push_back(entry.name());
        return names;
    }

    std::string settledName() const
    {
        session->waitUntilSettled();
        return session->status().main.room->info.name;
    }

    std::string step(int direction) const
    {
        session->browser().step(direction);
        return settledName();
    }

    TemporaryFolder home;
    std::unique_ptr<Session> session = sessionFor(wetScene(roomWithDecay(0.1)));
};
} // namespace

TEST_CASE_METHOD(LibraryFixture, "The arrows go round an opened file's folder", "[browser]")
{
    writeResponse("irs/Hall 2 L.wav", 0.2, 0);
    const auto right = writeResponse("irs/Hall 2 R.wav", 0.2, 1);
    writeResponse("irs/Hall 10.wav", 0.3);
    writeFile(home / "irs/Hall 3.wav", "not audio");
    writeAudio(home / "irs/Hall 4.wav", whiteNoise(playingRate, 1, 3, 1), Layout::mono);
    writeFile(home / "irs/notes.txt", "no room either");
    savePreset(home / "irs/Zed.tailfit", *roomWithDecay(0.1).room);
    const auto presetName = loadPreset(home / "irs/Zed.tailfit").room.info.name;

    session->browser().open({{right}});
    CHECK(settledName() == "Hall 2");
    CHECK(step(1) == "Hall 10");
    CHECK_THAT(session->status().message.text, ContainsSubstring("'Hall 3.wav' and 1 more"));
    CHECK(step(1) == presetName);
    CHECK(step(1) == "Hall 2");
    CHECK(session->status().main.room->model().layout == Layout::stereo);

    // Steps that come faster than the fits all count.
    session->browser().step(-1);
    CHECK(step(-1) == "Hall 10");

    // A reopened project needs neither the cache nor the browser's memory.
    const auto sound = play(*session, impulses(0.5));
    const auto state = session->saveState();
    session = sessionFor(wetScene(roomWithDecay(0.1)));
    std::filesystem::remove_all(home / "cache");
    session->restoreState(*state);
    CHECK(differenceDb(sound, play(*session, impulses(0.5))) < -100);
    CHECK(step(-1) == "Hall 2");
}

TEST_CASE_METHOD(LibraryFixture, "A room that was fitted ahead is the one that opening gives",
                 "[browser]")
{
    const auto first = writeResponse("a.wav", 0.2), second = writeResponse("b.wav", 0.3);
    session->browser().open({{first}});
    session->waitUntilSettled();
    session->browser().ahead().waitUntilIdle();
    REQUIRE(session->browser().ahead().find(listEntriesIn(home.path()).at(1), {}, {}));
    CHECK(step(1) == "b");
    session->browser().ahead().waitUntilIdle();

    std::filesystem::remove_all(home / "cache");
    const auto opened = sessionFor(wetScene(roomWithDecay(0.1)));
    opened->loadFiles({{second}});
    opened->waitUntilSettled();
    CHECK((session->status().response->signal.channels ==
           opened->status().response->signal.channels));

    // It has its measurement, for Compare and for another fit.
    CHECK(session->status().whyNoCompare().empty());
    session->refit({Keep::nothing});
    CHECK(settledName() == "b");
    CHECK(keptIn(*session->status().main.room) == Keep::nothing);

    // A file that has changed since is read again.
    writeResponse("a.wav", 0.6);
    step(1);
    CHECK(heardTime(requestFor(session->scene())).seconds == Approx(0.6).epsilon(0.15));
}

TEST_CASE_METHOD(LibraryFixture, "Nothing is fitted ahead once the window has closed", "[browser]")
{
    const auto first = writeResponse("a.wav", 0.2);
    writeResponse("b.wav", 0.3);
    auto& browser = session->browser();
    browser.open({{first}});
    browser.rest();
    CHECK(settledName() == "a");
    browser.ahead().waitUntilIdle();
    CHECK_FALSE(browser.ahead().find(listEntriesIn(home.path()).at(1), {}, {}));
}

TEST_CASE_METHOD(LibraryFixture, "A response is listed with the time of its last fit", "[browser]")
{
    const auto file = writeResponse("presets/a.wav", 0.6);
    Catalogue catalogue;
    const auto unread = unsurveyed(*catalogue.entries());
    catalogue.noteFit(file, *roomWithDecay(0.2).room);
    catalogue.noteFit(file, *roomWithDecay(0.6).room);
    catalogue.survey(unread);

    const auto facts = Catalogue().entries()->back().facts.value();
    CHECK_FALSE(facts.isEstimate);
    CHECK(facts.time.seconds == Approx(0.6).epsilon(0.1));
}

TEST_CASE_METHOD(LibraryFixture, "A list in UTF-16 is read, and a damaged one is kept", "[browser]")
{
    using namespace std::string_literals;
    const auto list = home / "presets/favourites.txt";
    makeFolders(list.parent_path());
    writeFile(list, "\xff\xfeO\0k\0\r\0\n\0"s);
    setFavourite("Office", true);
    CHECK(loadFavourites() == std::set<std::string>{"Office", "Ok"});

    writeFile(list, "O\0k\0"s);
    CHECK_THROWS_WITH(setFavourite("Office", true), ContainsSubstring("favourites.txt"));
    CHECK(readFile(list, 100) == "O\0k\0"s);
    CHECK(loadFavourites().empty());
}

TEST_CASE_METHOD(LibraryFixture, "The arrows follow the filter", "[browser]")
{
    const Filter plates{{Group::Kind::category, "Plates"}, "", "small", SortBy::decay};
    const auto names = namesOf(plates);
    REQUIRE(names == Names{"Small Steel Plate", "Aluminium Plate"});

    session->browser().open({{writeResponse("a.wav", 0.2)}});
    session->waitUntilSettled();
    session->browser().setFilter(plates);
    CHECK(step(1) == names[0]);
    CHECK(step(1) == names[1]);
    CHECK(step(1) == names[0]);

    session->browser().setFilter({.search = "rap vocal"});
    CHECK(step(1) == "Rap Vocal");
    CHECK(session->control(Control::preDelay) == 18);
    step(1);
    CHECK_THAT(session->status().message.text, ContainsSubstring("lists no other"));
    session->browser().setFilter({.search = "no such thing"});
    CHECK(step(1) == "Rap Vocal");
}

TEST_CASE_METHOD(LibraryFixture, "Fits are cached by content, within a limit", "[browser]")
{
    Cache cache;
    auto numFits = 0;
    const auto fit = [&](Measurement file, const ImportOptions& options = {})
    {
        auto hasWorked = false;
        const Progress progress([&](double, std::string_view) { return hasWorked = true; });
        auto room = importThroughCache(takeOf(std::move(file)), options, progress, {}, cache);
        numFits += hasWorked ? 1 : 0;
        return room;
    };

    auto file = madeMeasurement();
    const auto text = presetText(fit(file));
    CHECK((presetText(fit(file)) == text));
    auto renamed = file;
    renamed.name = "Copy";
    CHECK(fit(renamed).info.name == "Copy");
    CHECK(numFits == 1);

    // One changed digit still parses, and would play another room.
    const auto stored = cache.folder / listFolderTree(cache.folder).files.at(0);
    auto bytes = readFile(stored, SIZE_MAX);
    bytes[bytes.find("\"t60\":") + 6] = '7';
    writeFile(stored, bytes);
    CHECK((presetText(fit(file)) == text));
    CHECK(numFits == 2);

    writeFile(cache.folder / "mine.txt", "kept");
    cache.mostBytes = bytes.size() * 3 / 2;
    fit(file, {Keep::early});
    file.response.signal.channels[0][100] += 0.01f;
    fit(file);
    CHECK(numFits == 4);
    CHECK(listFolderTree(cache.folder).files.size() == 2);
    CHECK(readFile(cache.folder / "mine.txt", 100) == "kept");

    cache.folder = cache.folder / "mine.txt" / "unwritable";
    CHECK_NOTHROW(fit(file));
}

TEST_CASE_METHOD(LibraryFixture, "Responses are listed, tagged and found by name", "[browser]")
{
    writeResponse("presets/Club/Stage L.wav", 0.3, 0);
    writeResponse("presets/Club/Stage R.wav", 0.3, 1);
    const auto outside = writeResponse("Bought/Deep/ÉGLISE.wav", 0.6);
    Preset gated{*roomWithDecay(0.6).room, {}, Controls().set(Control::gate, 200)};
    gated.room.info = {.name = "Gated", .tags = {"snare"}};
    saveUserPreset(gated);
    setFolderJoined(home / "Bought" / "", true);

    const Group mine{Group::Kind::mine}, bought{Group::Kind::folder, (home / "Bought").string()};
    CHECK(namesOf({mine}) == Names{"Gated", "Stage"});
    CHECK(namesOf({mine, "snare"}) == Names{"Gated"});
    CHECK(namesOf({bought, "", "église"}) == Names{"ÉGLISE"});
    CHECK(loadNamedEntry("club/stage").value().room.model().layout == Layout::stereo);

    Catalogue catalogue;
    catalogue.survey(unsurveyed(*catalogue.entries()));
    const auto listed = Filter{mine, "", "", SortBy::decay, true}.apply(*Catalogue().entries());
    REQUIRE(listed.size() == 2);
    CHECK((listed[0].kind == EntryKind::response && listed[0].facts->isEstimate));
    CHECK(listed[0].facts->time.seconds == Approx(0.3).epsilon(0.15));
    CHECK((listed[1].kind == EntryKind::setting && listed[1].facts->time.kind == TimeKind::gate));
    CHECK(listed[1].facts->time.seconds == Approx(0.2));

    const auto audio = readFile(outside, SIZE_MAX);
    for (const auto& entry : listEntries())
        if (entry.path == outside || entry.name() == "Office" || entry.name() == "Gated")
            setTags(entry, {"kazoo"});
    CHECK(namesOf({.tag = "kazoo"}) == Names{"Office", "Gated", "ÉGLISE"});
    CHECK(loadNamedEntry("Gated").value().room.info.tags == Names{"kazoo"});
    CHECK((readFile(outside, SIZE_MAX) == audio));

    setFolderJoined(home / "Bought", false);
    CHECK(namesOf({bought}).empty());
}

TEST_CASE_METHOD(LibraryFixture, "A search knows how a preset sounds", "[browser]")
{
    for (const auto* search : {"long pad", "Pads long", "longer pad reverb"})
    {
        const auto found = Filter{.search = search}.apply(listEntries());
        REQUIRE(found.size() >= 5);
        for (size_t i = 0; i < 5; ++i)
            CHECK(found[i].info.category == "Pads");
    }
    CHECK(namesOf({.search = "bright pads"}).at(0) == "Glass Cloud");
    CHECK(namesOf({.search = "churches dark long"}) == Names{"Pantheon", "York Minster"});
}

TEST_CASE("Each factory preset has a line of its own, and is listed with the time that is heard",
          "[browser]")
{
    std::set<std::string> lines{""};
    for (const auto& room : factoryRooms())
    {
        const auto preset = loadFactoryPreset(room);
        const auto listed = factsOf(room), heard = factsOf(preset);
        CAPTURE(room.name, heard.time.seconds);
        CHECK(listed.time.seconds == Approx(heard.time.seconds).epsilon(0.01));
        CHECK(listed.time.kind == heard.time.kind);
        CHECK(static_cast<size_t>(listed.brightness) < brightnessNames.size());
        CHECK(lines.insert(preset.room.info.description).second);
    }
    const auto hall = loadFactoryRoom(defaultFactoryRoom());
    CHECK(parsePreset(presetText(hall)).room.info.description == hall.info.description);
}
} // namespace tailfit::test
