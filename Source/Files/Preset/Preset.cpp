#include "Files/Preset/Preset.h"

#include "Files/AudioSignature.h"
#include "Files/Preset/ControlsJson.h"
#include "Files/Preset/RoomJson.h"
#include "Files/Text.h"
#include "Files/WholeFile.h"

#include <cmath>

namespace tailfit
{
namespace
{
constexpr std::string_view presetFormatName = "tailfit";

std::string textOfParts(const RoomModel& room, const std::optional<RoomModel>& partner,
                        const std::optional<Controls>& controls)
{
    auto json = Json::tallObject();
    json.add("format", Json::text(presetFormatName)).add("version", Json::number(presetVersion));
    if (controls)
        json.add("controls", controlsToJson(*controls));
    addRoomToJson(json, room);
    if (partner)
    {
        auto other = Json::tallObject();
        addRoomToJson(other, *partner);
        json.add("partner", std::move(other));
    }
    return json.dump();
}

int checkedVersion(const JsonField& json)
{
    if (json.textOr("format") != presetFormatName)
        throw Error("not a Tailfit preset: its format is not \"tailfit\"");

    const auto version = json["version"].number(1, 1e9);
    if (version != std::floor(version))
        json["version"].fail("must be a whole number");
    if (version > presetVersion)
        throw NewerFormat("a newer Tailfit wrote this preset (format version " +
                          withDecimals(version, 0) + ", and this one reads up to " +
                          std::to_string(presetVersion) + "): update Tailfit to open it");
    return static_cast<int>(version);
}

/** Brings a room of an older format version up to date. Presets and plugin state both pass through
    here, and nothing else looks at the version. */
void migrate(RoomModel& room, int version)
{
    // Version 1 was levelled by a gain alone, and must keep that level in a mix.
    if (version < 2)
        room.balanced = false;
}

/** Parses the text before writing it, so that an unreadable preset never replaces a readable
    one. */
void writeCheckedPreset(const std::filesystem::path& path, const std::string& text)
{
    try
    {
        parsePreset(text);
    }
    catch (const Error& error)
    {
        throw Error("cannot save " + inQuotes(path) + ": " + error.what());
    }
    writeFile(path, text);
}
} // namespace

std::string presetText(const Preset& preset)
{
    return textOfParts(preset.room, preset.partner, preset.controls);
}

std::string presetText(const RoomModel& room)
{
    return textOfParts(room, std::nullopt, std::nullopt);
}

Preset parsePreset(std::string_view bytes)
{
    const auto json = JsonField::parse(bytes);
    const auto version = checkedVersion(json);

    Preset preset{roomFromJson(json)};
    migrate(preset.room, version);
    if (const auto partner = json.find("partner"))
        migrate(preset.partner.emplace(roomFromJson(*partner)), version);
    if (const auto controls = json.find("controls"))
        preset.controls = controlsFromJson(*controls);
    return preset;
}

Preset loadPreset(const std::filesystem::path& path)
{
    if (hasAudioSignature(peekFile(path, signatureBytes)))
        throw Error(inQuotes(path) + " is audio, not a preset: fit it first");

    const auto bytes = readFile(path, limits::largestPresetBytes);
    try
    {
        auto preset = parsePreset(bytes);
        if (preset.room.info.name.empty())
            preset.room.info.name = toUtf8(path.stem());
        return preset;
    }
    catch (const NewerFormat& error)
    {
        throw NewerFormat(inQuotes(path) + ": " + error.what());
    }
    catch (const Error& error)
    {
        throw Error(inQuotes(path) + ": " + error.what());
    }
}

void savePreset(const std::filesystem::path& path, const Preset& preset)
{
    writeCheckedPreset(path, presetText(preset));
}

void savePreset(const std::filesystem::path& path, const RoomModel& room)
{
    writeCheckedPreset(path, presetText(room));
}

bool looksLikePreset(const std::filesystem::path& path)
{
    const auto head = peekFile(path, 1024);
    if (hasAudioSignature(head))
        return false;
    if (lowerCaseExtension(path) == presetExtension)
        return true;

    try
    {
        const auto text = decodeText(head);
        const auto first = text.find_first_not_of(" \t\r\n");
        return first != std::string::npos && text[first] == '{';
    }
    catch (const Error&)
    {
        return false;
    }
}
} // namespace tailfit
