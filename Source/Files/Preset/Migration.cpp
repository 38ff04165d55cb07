#include "Files/Preset/Migration.h"

#include "Files/Preset/ControlsJson.h"
#include "Files/Text.h"

#include <cmath>

namespace tailfit
{
namespace
{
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

/** Version 1 was levelled by a gain alone, and must keep that level in a mix. */
void dropBalance(JsonField& room)
{
    room.erase("balanced");
    if (auto partner = room.find("partner"))
        partner->erase("balanced");
}

/** Version 1 has "early" where a room's origin now has "keep". */
void renameEarlyToKeep(JsonField& plugin)
{
    for (const auto* key : {"origin", "partner_origin"})
        if (auto origin = plugin.find(key); origin && !origin->find("keep"))
        {
            const auto early = origin->textOr("early");
            origin->setText("keep", early == "modelled"   ? "nothing"
                                    : early == "measured" ? "early"
                                                          : "auto");
        }
}

/** The window's settings of version 1 have "modelledEarly", whose 0 and 1 mean what they do under
    "keep". Those settings are saved back as they were read, so version 2 can hold it too. */
void renameWindowSetting(JsonField& plugin)
{
    constexpr std::string_view former = "\"modelledEarly\"", present = "\"keep\"";
    const auto window = plugin.find("window");
    auto text = window ? window->text(limits::largestPresetBytes) : "";
    if (const auto at = text.find(former);
        at != std::string::npos && text.find(present) == std::string::npos)
        plugin.setText("window", text.replace(at, former.size(), present));
}

/** Version 2 balanced a room by up to 48 dB, and must keep its level on any sound. */
void keepBalanceLimit(JsonField& room)
{
    if (room.booleanOr("balanced", false))
        room.setNumber("balance_limit_db", 48);
}

/** Up to version 2, True stereo was off by default. */
void keepRouting(JsonField& controls)
{
    if (!controls.find("true_stereo"))
        controls.setText("true_stereo", "off");
}

/** Up to version 2, Attack lowered the level and Distance did not raise it, by amounts that only a
    draw can tell. These members depend on more than the room, so migrationOf() in
    Session/SavedState.cpp names them. */
void keepLevel(JsonField& json, const Controls& controls)
{
    if (controls[Control::attack] > 0)
        json.setNumber("attack_make_up", 0);
    if (controls[Control::distance] != 1)
        json.setNumber("distance_cues", 0);
}

void migrateRoomsAndControls(JsonField& json, int version)
{
    if (version < 2)
        dropBalance(json);
    if (version < 3)
    {
        keepBalanceLimit(json);
        if (auto partner = json.find("partner"))
            keepBalanceLimit(*partner);
        if (auto controls = json.find("controls"))
        {
            keepRouting(*controls);
            keepLevel(json, controlsFromJson(*controls));
        }
    }
}
} // namespace

JsonField parseAndMigrate(std::string_view bytes)
{
    auto json = JsonField::parse(bytes);
    migrateRoomsAndControls(json, checkedVersion(json));
    return json;
}

JsonField parseAndMigrateState(std::string_view bytes)
{
    auto json = parseAndMigrate(bytes);
    if (auto plugin = json.find("plugin"); plugin && checkedVersion(json) < 3)
    {
        renameEarlyToKeep(*plugin);
        renameWindowSetting(*plugin);
        if (const auto origin = plugin->find("origin"))
            if (auto controls = origin->find("preset_controls"))
                keepRouting(*controls);
    }
    return json;
}
} // namespace tailfit
