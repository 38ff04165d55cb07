#include "Session/SavedState.h"

#include "Files/Preset/ControlsJson.h"
#include "Files/Preset/FactoryRooms.h"
#include "Files/Preset/Preset.h"
#include "Files/Text.h"
#include "Head/Head.h"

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
        json.add("head_name", Json::text(state.head->name))
            .add("head", Json::text(toBase64(state.head->packed)));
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
    if (const auto head = json.find("head"))
        state.head = std::make_shared<const Head>(unpackHead(
            fromBase64(head->text(longestSavedHead)).value_or(""), json.textOr("head_name")));
    state.filesToLoad = pathsFromJson(json, "load");
    if (const auto* program = findFactoryRoom(json.textOr("program")))
        state.program = static_cast<size_t>(program - factoryRooms().data());
}
} // namespace

std::string encodeState(const SavedState& state)
{
    const auto& scene = state.scene;
    return presetToJson(*scene.main.room, scene.partner.room.get(), scene.controls)
        .add("plugin", pluginToJson(state))
        .dump();
}

SavedState decodeState(std::string_view bytes)
{
    // Some hosts pad the state with zero bytes.
    bytes = bytes.substr(0, bytes.find_last_not_of('\0') + 1);
    const auto json = parseAndMigrateState(bytes);
    auto preset = presetFromJson(json);

    SavedState state{{asLoaded(std::move(preset.room))}};
    if (preset.partner)
        state.scene.partner = asLoaded(std::move(*preset.partner));
    state.scene.controls = preset.controls.value_or(Controls());
    if (const auto plugin = json.find("plugin"))
        readPlugin(*plugin, state);
    return state;
}
} // namespace tailfit
