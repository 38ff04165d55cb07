#include "Session/SavedState.h"

#include "Files/Preset/ControlsJson.h"
#include "Files/Preset/FactoryRooms.h"
#include "Files/Preset/Migration.h"
#include "Files/Preset/RoomText.h"
#include "Files/Text.h"
#include "Head/Head.h"
#include "Session/SharedRooms.h"

#include <charconv>

namespace tailfit
{
namespace
{
/** Generous limits in bytes, which keep damaged state from using much memory. */
constexpr size_t longestWindowState = 65536, longestSavedPath = 32768, longestSavedHead = 1 << 21;

Json pathsToJson(const std::vector<std::filesystem::path>& paths)
{
    return Json::listOf(paths, [](const auto& path) { return Json::text(toUtf8(path)); });
}

std::vector<std::filesystem::path> pathsFromJson(const JsonField& json, std::string_view key)
{
    std::vector<std::filesystem::path> paths;
    for (const auto& item : json.itemsOf(key, 2))
        paths.push_back(pathFromUtf8(item.text(longestSavedPath)));
    return paths;
}

Json originToJson(const LoadedRoom& room)
{
    const auto& [files, layout, fingerprint, inMemory] = room.source;
    const auto& options = room.options;
    auto json = Json::object();
    json.add("keep", Json::text(keepNames.at(static_cast<size_t>(options.keep))));
    json.add("method", Json::text(fitMethodNames.at(static_cast<size_t>(options.method))));
    if (layout)
        json.add("layout", Json::text(layoutName(*layout)));
    if (!files.empty())
        json.add("files", pathsToJson(files))
            .add("fingerprint", Json::text(std::to_string(fingerprint)));
    if (room.preset)
        json.add("preset_controls", controlsToJson(room.preset->controls))
            .add("preset_partner", Json::text(room.preset->partnerName))
            .add("displaced_mix", Json::exact(room.preset->displaced.mix))
            .add("displaced_output", Json::exact(room.preset->displaced.output));
    return json;
}

void readOrigin(const JsonField& json, LoadedRoom& room)
{
    if (const auto controls = json.find("preset_controls"))
    {
        auto& preset = room.preset.emplace(
            PresetSettings{controlsFromJson(*controls), json.textOr("preset_partner")});
        const auto level = [&](std::string_view key, Control control, float fallback)
        {
            const auto& info = infoOf(control);
            return static_cast<float>(json.numberOr(key, fallback, info.minimum, info.maximum));
        };
        preset.displaced = {
            level("displaced_mix", Control::mix, preset.displaced.mix),
            level("displaced_output", Control::output, preset.controls[Control::output])};
    }
    room.source.files = pathsFromJson(json, "files");
    room.source.layout = parseLayout(json.textOr("layout"));
    const auto digits = json.textOr("fingerprint");
    std::from_chars(digits.data(), digits.data() + digits.size(), room.source.fingerprint);

    const auto keep = json.textOr("keep");
    if (const auto index = std::ranges::find(keepNames, keep) - keepNames.begin();
        index < std::ssize(keepNames))
        room.options.keep = static_cast<Keep>(index);
    if (json.textOr("method") == "exact")
        room.options.method = FitMethod::exact;
}

/** The text of the head is left empty. */
Json pluginToJson(const SavedState& state)
{
    auto json = Json::tallObject();
    if (state.window.size() <= longestWindowState)
        json.add("window", Json::text(state.window));
    json.add("origin", originToJson(state.scene.main));
    if (state.scene.partner.room)
        json.add("partner_origin", originToJson(state.scene.partner));
    if (state.program && state.program != factoryIndexOf(state.scene.main.room->info))
        json.add("program", Json::text(factoryRooms()[*state.program].name));
    if (state.head)
        json.add("head_name", Json::text(state.head->name)).add("head", Json::text(""));
    json.addUnlessEmpty("load", pathsToJson(state.filesToLoad));
    return json;
}

void readPlugin(const JsonField& json, SavedState& state)
{
    if (const auto window = json.find("window"))
        state.window = window->text(longestWindowState);
    if (const auto origin = json.find("origin"))
        readOrigin(*origin, state.scene.main);
    if (const auto origin = json.find("partner_origin"); origin && state.scene.partner.room)
        readOrigin(*origin, state.scene.partner);
    state.filesToLoad = pathsFromJson(json, "load");
    if (const auto* program = findFactoryRoom(json.textOr("program")))
        state.program = static_cast<size_t>(program - factoryRooms().data());
}

/** Returns an object's text up to the end of its last member. */
std::string unclosed(const Json& object)
{
    auto text = object.dump();
    text.resize(text.rfind("\n}"));
    return text;
}

/** Given a document without its rooms, this says what migration does to each. */
std::string migrationOf(const JsonField& rest, Slot slot)
{
    const auto version = static_cast<int>(rest["version"].number(1, presetVersion));
    if (version == presetVersion)
        return "";

    auto migration = std::to_string(version);
    for (const auto* key : {"attack_make_up", "distance_cues"})
        migration += slot == Slot::main && rest.find(key) ? key : "";
    return migration;
}

/** Parses as little of a state as it can: a room's text only if the process lacks that room. */
class StateDocument
{
public:
    explicit StateDocument(std::string_view stateBytes)
        : bytes(stateBytes), split(splitDocument(bytes))
    {
        try
        {
            if (split && split->head.size() <= longestSavedHead)
                rest = parseAndMigrateState(split->rest);
        }
        catch (const Error&)
        {
            rest.reset(); // The whole gives the same error, with its true line.
        }
    }

    /** It may lack the rooms, and the text of the head. */
    JsonField settings() { return rest ? *rest : whole(); }

    std::shared_ptr<const Room> room(Slot slot, const Scene& playing)
    {
        const auto isMain = slot == Slot::main;
        if (!isMain && (rest ? split->partner.empty() : !whole().find("partner")))
            return nullptr;

        const auto key =
            rest ? RoomKey{isMain ? split->room : split->partner, migrationOf(*rest, slot)}
                 : RoomKey{bytes, isMain ? "whole" : "partner of whole"};
        return sharedRoomOf(key, playing, [&] { return isMain ? whole() : whole()["partner"]; });
    }

    std::string_view headText(const JsonField& head) const
    {
        return rest && !split->head.empty() ? split->head : head.text(longestSavedHead);
    }

private:
    JsonField whole()
    {
        if (!parsed)
            parsed = parseAndMigrateState(bytes);
        return *parsed;
    }

    std::string_view bytes;
    std::optional<SplitDocument> split;
    std::optional<JsonField> rest, parsed;
};
} // namespace

StatePieces encodeStateInPieces(const SavedState& state)
{
    const auto& scene = state.scene;
    auto start = Json::tallObject();
    start.add("format", Json::text(presetFormatName))
        .add("version", Json::number(presetVersion))
        .add("controls", controlsToJson(scene.controls));
    std::vector pieces{asShared(unclosed(start) + ",\n  "),
                       sharedTextOf(scene.main.room, Slot::main)};
    if (scene.partner.room)
        pieces.insert(pieces.end(),
                      {asShared(",\n  \"partner\": {\n    "),
                       sharedTextOf(scene.partner.room, Slot::partner), asShared("\n  }")});

    auto end = Json::tallObject().add("plugin", pluginToJson(state)).dump();
    end.front() = ',';
    if (state.head)
    {
        constexpr std::string_view opening = "\n    \"head\": \"";
        const auto headStart = end.find(opening) + opening.size();
        pieces.insert(pieces.end(), {asShared(end.substr(0, headStart)), sharedTextOf(state.head)});
        end.erase(0, headStart);
    }
    pieces.push_back(asShared(std::move(end)));
    return {std::move(pieces)};
}

std::string encodeState(const SavedState& state)
{
    return encodeStateInPieces(state).joined();
}

SavedState decodeState(std::string_view bytes, const SavedState& playing)
{
    // Some hosts pad the state with zero bytes.
    StateDocument document(bytes.substr(0, bytes.find_last_not_of('\0') + 1));
    const auto json = document.settings();

    SavedState state;
    for (const auto slot : {Slot::main, Slot::partner})
        state.scene[slot].room = document.room(slot, playing.scene);
    if (const auto controls = json.find("controls"))
        state.scene.controls = controlsFromJson(*controls);
    if (const auto plugin = json.find("plugin"))
    {
        readPlugin(*plugin, state);
        if (const auto head = plugin->find("head"))
            state.head =
                sharedHead(document.headText(*head), plugin->textOr("head_name"), playing.head);
    }
    return state;
}
} // namespace tailfit
