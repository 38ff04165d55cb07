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

/** Up to version 2, True stereo was off by default, and Distance left the level alone. */
void keepRoutingAndLevel(JsonField& json)
{
    if (!json.find("true_stereo"))
        json.setText("true_stereo", "off");

    auto controls = controlsFromJson(json);
    const auto gainDb = static_cast<float>(distanceGainDb(controls));
    for (const auto level : {Control::early, Control::tail})
        if (controls.isOn(level) && gainDb != 0)
            json.setNumber(infoOf(level).id, controls.set(level, controls[level] - gainDb)[level]);
}

/** Up to version 2, Attack lowered the level, by an amount that only a draw can tell. */
void keepAttackLevel(JsonField& json)
{
    if (const auto controls = json.find("controls");
        controls && controlsFromJson(*controls)[Control::attack] > 0)
        json.setNumber("attack_make_up", 0);
}

void migrateRoomsAndControls(JsonField& json, int version)
{
    if (version < 2)
        dropBalance(json);
    if (version < 3)
    {
        keepAttackLevel(json);
        keepBalanceLimit(json);
        if (auto partner = json.find("partner"))
            keepBalanceLimit(*partner);
        if (auto controls = json.find("controls"))
            keepRoutingAndLevel(*controls);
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
                keepRoutingAndLevel(*controls);
    }
    return json;
}
} // namespace tailfit
