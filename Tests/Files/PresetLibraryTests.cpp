#include "Design/Designer.h"
#include "Files/Preset/FactoryRooms.h"
#include "Files/Preset/PresetLabels.h"
#include "Files/Preset/PresetSearch.h"
#include "Files/Preset/UserLists.h"
#include "Files/SavedPresets.h"
#include "Files/WholeFile.h"
#include "Support/Catch.h"
#include "Support/Fixtures.h"

namespace tailfit::test
{
namespace
{
Preset presetNamed(const std::string& name)
{
    Preset preset{designRoom({})};
    preset.room.info = {
        .name = name, .category = "Mine", .tags = parseTags("Lead Vocal, snare,,snare ")};
    return preset;
}
} // namespace

TEST_CASE("Tags are tidied, saved with a preset, and embedded with a factory room")
{
    const auto text = presetText(presetNamed("Den"));
    CHECK(parsePreset(text).room.info.tags == std::vector<std::string>{"lead vocal", "snare"});
    CHECK_THAT(presetText(designRoom({})), !ContainsSubstring("tags"));
    CHECK_FALSE(defaultFactoryRoom().tags.empty());
    CHECK(defaultFactoryRoom().tags == tagsText(loadFactoryRoom(defaultFactoryRoom()).info.tags));
}

TEST_CASE("A search needs every word, and ranks names above tags and credits")
{
    const SearchedLabels minster{"York Minster", "choir, pads", "Churches", "University of York"};
    const SearchedLabels church{"St Andrew's Church", "choir", "Churches", "York: D. Murphy"};
    const SearchedLabels plate{"Bright Plate", "lead vocal", "Plates", ""};
    CHECK(searchScore("york m", minster) > searchScore("york m", church));
    CHECK(searchScore("york m", church) > 0);
    CHECK(searchScore("church", church) > searchScore("church", minster));
    CHECK(searchScore("ANDREWS", church) > 0);
    CHECK(searchScore("vocals plate", plate) > 0);
    CHECK(searchScore("choir plate", plate) == 0);
    CHECK(searchScore("", plate) == searchScore(" ", minster));
    CHECK(searchScore("", plate) > 0);
}

TEST_CASE("Renaming a preset never replaces another")
{
    const TemporaryFolder folder;
    const auto den = saveUserPreset(presetNamed("Den"), folder.path());
    const auto loft = saveUserPreset(presetNamed("Loft"), folder.path());
    CHECK_THROWS_WITH(renameUserPreset(den, "Loft"), ContainsSubstring("already have"));
    CHECK(loadPreset(loft).room.info.name == "Loft");

    CHECK(loadPreset(renameUserPreset(den, "A/B")).room.info.name == "A/B");
    deleteUserPreset(loft);
    const auto left = savedPresets(folder.path());
    REQUIRE(left.size() == 1);
    CHECK((left[0].name == "A_B" && left[0].category == "Mine"));
    CHECK(readPresetLabels(left[0].path).info.tags.size() == 2);

    writeFile(left[0].path, "{ damaged");
    CHECK(readPresetLabels(left[0].path).info.tags.empty());
    CHECK_THROWS_AS(renameUserPreset(left[0].path, "Den"), Error);
    CHECK(std::filesystem::exists(left[0].path));
}

TEST_CASE("Favourites are added and removed one at a time")
{
    const TemporaryFolder folder;
    CHECK(loadFavourites(folder / "new").empty());
    for (const auto* line : {"Pantheon", "Mine/Den.tailfit", "Pantheon"})
        setFavourite(line, true, folder / "new");
    setFavourite("Pantheon", false, folder / "new");
    CHECK(loadFavourites(folder / "new") == std::set<std::string>{"Mine/Den.tailfit"});
}
} // namespace tailfit::test
