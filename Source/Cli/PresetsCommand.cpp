#include "Catalogue/Facts.h"
#include "Cli/Arguments.h"
#include "Cli/Console.h"
#include "Cli/PresetOptions.h"
#include "Cli/PresetSurvey.h"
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
constexpr std::array<std::string_view, 3> timeKindNames{"decay", "gate", "length"};

std::string kindText(const Entry& entry)
{
    return std::string(entryKindNames.at(static_cast<size_t>(entry.kind)));
}

std::string heardText(const Facts& facts)
{
    if (facts.time.seconds <= 0)
        return "-";

    const auto kind = facts.time.kind;
    return (facts.isEstimate ? "~" : "") + numberCell(facts.time.seconds, 2) + " s" +
           (kind == TimeKind::gate     ? " gate"
            : kind == TimeKind::length ? " long"
                                       : "");
}

Json& addHeardTime(Json& json, const Facts& facts)
{
    if (facts.time.seconds <= 0)
        return json.add("heard", Json::null());
    return json.add(
        "heard",
        Json::object()
            .add("seconds", Json::number(facts.time.seconds, 4))
            .add("kind", Json::text(timeKindNames.at(static_cast<size_t>(facts.time.kind))))
            .add("estimated", Json::boolean(facts.isEstimate)));
}

std::string presetListText(const std::vector<Entry>& entries)
{
    std::vector<Row> rows{{"Name", "Category", "Kind", "Decay", "Licence", "Tags"}};
    for (const auto& entry : entries)
        rows.push_back({entry.name(), entry.info.category, kindText(entry),
                        heardText(entry.facts.value_or(Facts())),
                        entry.factory ? entry.info.licence : "(yours)", tagsText(entry.info.tags)});
    return alignedTable(rows, rows.front().size());
}

Json presetListJson(const std::vector<Entry>& entries)
{
    auto factory = Json::tallList(), user = Json::tallList(), responses = Json::tallList();
    for (const auto& entry : entries)
    {
        const auto& info = entry.info;
        auto json = Json::object();
        json.add("name", Json::text(entry.name())).add("category", Json::text(info.category));
        if (entry.factory)
            json.add("credit", Json::text(info.credit)).add("licence", Json::text(info.licence));
        else
            json.add("path", Json::text(toUtf8(entry.path)));
        json.add("tags", Json::listOf(info.tags, Json::text))
            .add("type", Json::text(kindText(entry)))
            .add("description", Json::text(info.description));
        addHeardTime(json, entry.facts.value_or(Facts()));
        (entry.factory ? factory : entry.isUserPreset() ? user : responses).add(std::move(json));
    }
    return Json::tallObject()
        .add("factory", std::move(factory))
        .add("user_folder", Json::text(toUtf8(userPresetFolder())))
        .add("user", std::move(user))
        .add("responses", std::move(responses));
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

std::string labelsText(const RoomInfo& info, const Facts& facts,
                       const std::vector<std::string>& settings)
{
    std::string controls;
    for (const auto& setting : settings)
        controls.append(controls.empty() ? "" : " ").append(setting);

    std::vector<Row> rows{{"Played with:", controls},     {"Heard as:", heardText(facts)},
                          {"Sound:", info.description},   {"Category:", info.category},
                          {"Tags:", tagsText(info.tags)}, {"Credit:", info.credit},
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
                "List the factory presets and your own presets and responses, or describe one",
                {{"PRESET", "", "A file or a name to check and describe", intoPresetName(preset)},
                 {"--search", "WORDS",
                  "List only those with these words in their labels, or that are long, short, dark "
                  "or bright",
                  into(filter.search)},
                 {"--sort", "ORDER",
                  "category (default), name, kind or decay. Decay first reads every file whose "
                  "time is not known",
                  oneOf<SortBy>(filter.sortBy, {{"category", SortBy::category},
                                                {"name", SortBy::name},
                                                {"kind", SortBy::kind},
                                                {"decay", SortBy::decay}})},
                 jsonArgument(asJson)},
                "Set TAILFIT_PRESETS to choose the folder of your own presets.",
                "\nThey are now in " + inQuotes(userPresetFolder()) + "."};
    }

    void run() override
    {
        if (preset.empty())
        {
            const auto presets = surveyedEntries(filter);
            return print(asJson ? presetListJson(presets).dump() : presetListText(presets));
        }
        if (!filter.search.empty())
            throw UsageError("give a preset or --search, not both");

        const auto found = api::load(preset).impl->preset;
        const auto& room = found.room;
        const auto settings = changedSettings(found.controls.value_or(Controls()));
        printFindings(room.findings);
        const auto facts = factsOf(found);
        if (!asJson)
            return print(roomSummaryText(room) + labelsText(room.info, facts, settings));

        auto json = roomSummaryJson(room);
        json.add("tags", Json::listOf(room.info.tags, Json::text))
            .add("controls", Json::listOf(settings, Json::text))
            .add("description", Json::text(room.info.description));
        print(addHeardTime(json, facts).dump());
    }

private:
    std::string preset;
    Filter filter;
    bool asJson = false;
};
} // namespace

std::unique_ptr<Command> makePresetsCommand()
{
    return std::make_unique<PresetsCommand>();
}
} // namespace tailfit::cli
