#include "Reverb/SavedState.h"

#include "Files/JsonReader.h"
#include "Files/JsonWriter.h"
#include "Files/Limits.h"
#include "Files/Preset.h"
#include "Files/Text.h"

#include <charconv>

namespace tailfit
{
namespace
{
constexpr std::string_view stateFormat = "tailfit-state";

/** Rises only when an older reader would misread newer state. */
constexpr int stateVersion = 1;

constexpr size_t longestWindowState = 65536, longestSavedPath = 32768;

Json pathsToState(const std::vector<std::filesystem::path>& paths)
{
    return Json::listOf(paths, [](const auto& path) { return Json::text(toUtf8(path)); });
}

std::vector<std::filesystem::path> pathsFromState(const JsonField& json, std::string_view key)
{
    std::vector<std::filesystem::path> paths;
    for (const auto& item : json.itemsOf(key, 2))
        paths.push_back(pathFromUtf8(item.text(longestSavedPath)));
    return paths;
}

Json roomToState(const LoadedRoom& room)
{
    const auto& source = room.source;
    auto json = Json::tallObject();
    json.addUnlessEmpty("files", pathsToState(source.files));
    if (!source.files.empty())
        json.add("fingerprint", Json::text(std::to_string(source.fingerprint)));
    if (source.layout)
        json.add("layout", Json::text(layoutName(*source.layout)));

    json.add("early",
             Json::text(room.options.early == EarlyPart::measured ? "measured" : "modelled"));
    json.add("method", Json::text(room.options.method == FitMethod::exact ? "exact" : "subband"));
    json.add("preset", Json::text(presetText(*room.model)));
    return json;
}

LoadedRoom roomFromState(const JsonField& json)
{
    LoadedRoom room;
    room.model = std::make_shared<const RoomModel>(
        parsePreset(json["preset"].text(limits::largestPresetBytes)).room);

    room.source.files = pathsFromState(json, "files");
    room.source.layout = parseLayout(json.textOr("layout"));
    const auto digits = json.textOr("fingerprint");
    std::from_chars(digits.data(), digits.data() + digits.size(), room.source.fingerprint);

    if (json.textOr("early") == "modelled")
        room.options.early = EarlyPart::modelled;
    if (json.textOr("method") == "exact")
        room.options.method = FitMethod::exact;
    return room;
}

SavedState stateFromJson(const JsonField& json)
{
    SavedState state{{roomFromState(json["main"])}};
    if (const auto partner = json.find("partner"))
        state.scene.partner = roomFromState(*partner);
    if (const auto window = json.find("window"))
        state.window = window->text(longestWindowState);
    state.filesToLoad = pathsFromState(json, "load");

    const auto controls = json["controls"];
    for (const auto& info : controlTable())
        state.scene.controls.set(info.control, static_cast<float>(controls.numberOr(
                                                   info.id, info.initial, -1e30, 1e30)));
    return state;
}
} // namespace

std::string encodeState(const SavedState& state)
{
    auto controls = Json::tallObject();
    for (const auto& info : controlTable())
        controls.add(info.id, Json::exact(state.scene.controls[info.control]));

    auto json = Json::tallObject();
    json.add("format", Json::text(stateFormat)).add("version", Json::number(stateVersion));
    json.add("controls", std::move(controls));
    if (state.window.size() <= longestWindowState)
        json.add("window", Json::text(state.window));
    json.addUnlessEmpty("load", pathsToState(state.filesToLoad));
    json.add("main", roomToState(state.scene.main));
    if (state.scene.partner.model)
        json.add("partner", roomToState(state.scene.partner));
    return json.dump();
}

SavedState decodeState(std::string_view bytes)
{
    // Some hosts pad what they keep.
    const auto json = JsonField::parse(bytes.substr(0, bytes.find_last_not_of('\0') + 1));
    if (json.textOr("format") != stateFormat)
        throw Error("this is not Tailfit's state");
    if (json["version"].number(1, 1e9) > stateVersion)
        throw NewerState("the state was saved by a newer Tailfit");

    try
    {
        return stateFromJson(json);
    }
    catch (const NewerFormat& error)
    {
        throw NewerState(error.what());
    }
}
} // namespace tailfit
