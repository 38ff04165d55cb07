#include "Files/Preset/Preset.h"

#include "Files/Audio/SofaFile.h"
#include "Files/AudioSignature.h"
#include "Files/OutputKind.h"
#include "Files/Preset/ControlsJson.h"
#include "Files/Preset/RoomJson.h"
#include "Files/Text.h"
#include "Files/WholeFile.h"

namespace tailfit
{
namespace
{
/** Parses the text before writing it, so that an unreadable preset never replaces a readable
    one. */
void writeCheckedPreset(const std::filesystem::path& path, const std::string& text)
{
    checkOutputKind(path, OutputKind::preset);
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

Json presetToJson(const Room& room, const Room* partner, const std::optional<Controls>& controls)
{
    auto json = Json::tallObject();
    json.add("format", Json::text(presetFormatName)).add("version", Json::number(presetVersion));
    if (controls)
        json.add("controls", controlsToJson(*controls));
    addRoomToJson(json, room);
    if (partner != nullptr)
    {
        auto other = Json::tallObject();
        addRoomToJson(other, *partner);
        json.add("partner", std::move(other));
    }
    return json;
}

std::string presetText(const Preset& preset)
{
    return presetToJson(preset.room, preset.partner ? &*preset.partner : nullptr, preset.controls)
        .dump();
}

std::string presetText(const Room& room)
{
    return presetToJson(room, nullptr, std::nullopt).dump();
}

Preset parsePreset(std::string_view bytes)
{
    return presetFromJson(parseAndMigrate(bytes));
}

Preset presetFromJson(const JsonField& migrated)
{
    Preset preset{roomFromJson(migrated)};
    if (const auto partner = migrated.find("partner"))
        preset.partner = roomFromJson(*partner);
    if (const auto controls = migrated.find("controls"))
        preset.controls = controlsFromJson(*controls);
    return preset;
}

Preset loadPreset(const std::filesystem::path& path)
{
    if (hasAudioSignature(peekFile(path, signatureBytes)))
        throw Error(inQuotes(path) + " is audio, not a preset: fit it first");
    if (isSofaFile(path))
        throw Error(inQuotes(path) +
                    " is a SOFA file, not a preset: fit a room first, or choose it as the head");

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

void savePreset(const std::filesystem::path& path, const Room& room)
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
