#include "Cli/Arguments.h"
#include "Cli/Console.h"
#include "Cli/PresetOptions.h"
#include "Cli/RoomSummary.h"
#include "Cli/Table.h"
#include "Files/Preset/FactoryRooms.h"
#include "Files/Preset/PresetSearch.h"
#include "Files/Preset/UserPresets.h"
#include "Files/Text.h"

namespace tailfit::cli
{
namespace
{
/** One line of the list: a factory room, or one of the user's presets if it has a path. */
struct ListedPreset
{
    RoomInfo info;
    std::filesystem::path path = {};
};

/** Lists the presets that match a search, best first. */
std::vector<ListedPreset> matchingPresets(const std::string& search)
{
    std::vector<ListedPreset> presets;
    for (const auto& room : factoryRooms())
        presets.push_back(
            {{std::string(room.name), std::string(room.category), std::string(room.credit),
              std::string(room.licence), parseTags(room.tags)}});
    for (const auto& saved : listUserPresets())
        presets.push_back({readLabels(saved), saved.path});

    const auto score = [&](const ListedPreset& preset)
    {
        const auto& info = preset.info;
        return searchScore(search, {info.name, tagsText(info.tags), info.category, info.credit});
    };
    std::erase_if(presets, [&](const ListedPreset& preset) { return score(preset) == 0; });
    std::ranges::stable_sort(presets, std::greater(), score);
    return presets;
}

std::string presetListText(const std::vector<ListedPreset>& presets)
{
    std::vector<Row> rows{{"Name", "Category", "Licence", "Tags"}};
    for (const auto& [info, path] : presets)
        rows.push_back({info.name, info.category, path.empty() ? info.licence : "(yours)",
                        tagsText(info.tags)});
    return alignedTable(rows, 4);
}

Json presetListJson(const std::vector<ListedPreset>& presets)
{
    auto factory = Json::tallList(), user = Json::tallList();
    for (const auto& [info, path] : presets)
    {
        auto json = Json::object();
        json.add("name", Json::text(info.name)).add("category", Json::text(info.category));
        if (path.empty())
            json.add("credit", Json::text(info.credit)).add("licence", Json::text(info.licence));
        else
            json.add("path", Json::text(toUtf8(path)));
        json.add("tags", Json::listOf(info.tags, Json::text));
        (path.empty() ? factory : user).add(std::move(json));
    }
    return Json::tallObject()
        .add("factory", std::move(factory))
        .add("user_folder", Json::text(toUtf8(userPresetFolder())))
        .add("user", std::move(user));
}

/** Lists the controls that differ from their defaults, as --set takes them. */
std::vector<std::string> changedSettings(const Controls& controls)
{
    std::vector<std::string> settings;
    for (const auto& info : controlTable())
        if (const auto value = controls[info.control]; value != info.initial)
            settings.push_back(std::string(info.id) + "=" +
                               (info.choices.empty() ? withDigits(value) : info.toText(value)));
    return settings;
}

std::string labelsText(const RoomInfo& info, const std::vector<std::string>& settings)
{
    std::string controls;
    for (const auto& setting : settings)
        controls.append(controls.empty() ? "" : " ").append(setting);

    std::vector<Row> rows{{"Played with:", controls},
                          {"Category:", info.category},
                          {"Tags:", tagsText(info.tags)},
                          {"Credit:", info.credit},
                          {"Licence:", info.licence}};
    std::erase_if(rows, [](const Row& row) { return row.back().empty(); });
    return alignedTable(rows, 2);
}

class PresetsCommand final : public Command
{
public:
    Usage usage() override
    {
        return {"presets",
                "List the factory rooms and your own presets, or describe one",
                {{"PRESET", "", "A file or a name to check and describe", intoPresetName(preset)},
                 {"--search", "WORDS",
                  "List only those with these words in their name, tags, category or credit",
                  into(search)},
                 jsonArgument(asJson)},
                "Set TAILFIT_PRESETS to choose the folder of your own presets.",
                "\nThey are now in " + inQuotes(userPresetFolder()) + "."};
    }

    void run() override
    {
        if (preset.empty())
        {
            const auto presets = matchingPresets(search);
            return print(asJson ? presetListJson(presets).dump() : presetListText(presets));
        }
        if (!search.empty())
            throw UsageError("give a preset or --search, not both");

        const auto found = api::load(preset).impl->preset;
        const auto& room = found.room;
        const auto settings = changedSettings(found.controls.value_or(Controls()));
        printFindings(room.findings);
        print(asJson ? roomSummaryJson(room)
                           .add("tags", Json::listOf(room.info.tags, Json::text))
                           .add("controls", Json::listOf(settings, Json::text))
                           .dump()
                     : roomSummaryText(room) + labelsText(room.info, settings));
    }

private:
    std::string preset, search;
    bool asJson = false;
};
} // namespace

std::unique_ptr<Command> makePresetsCommand()
{
    return std::make_unique<PresetsCommand>();
}
} // namespace tailfit::cli
