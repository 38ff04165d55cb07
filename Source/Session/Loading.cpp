#include "Session/Loading.h"

namespace tailfit
{
namespace
{
Scene withoutDepartingPreset(Scene present)
{
    present.controls = withoutDeparting(present.controls, controlsSetBy(present.main));
    const auto& preset = present.main.preset;
    if (preset && !preset->partnerName.empty() &&
        preset->partnerName == settingsOf(present).partnerName)
        present.partner = {};
    return present;
}
} // namespace

Scene sceneOf(Preset preset)
{
    Scene scene{asLoaded(std::move(preset.room)),
                preset.partner ? asLoaded(std::move(*preset.partner)) : LoadedRoom(),
                preset.controls.value_or(Controls())};
    if (preset.controls || preset.partner)
        scene.main.preset = {scene.controls, settingsOf(scene).partnerName};
    return scene;
}

Scene afterChoosing(Scene chosen, const Scene& present)
{
    const auto left = withoutDepartingPreset(present);
    if (chosen.main.preset)
    {
        chosen.main.preset->displaced = levelsOf(left.controls);
        chosen.controls = afterLoad(Load::preset, left.controls, chosen.controls);
        return chosen;
    }

    const auto wanted = controlsSetBy(*chosen.main.room);
    if (wanted != Controls())
        chosen.main.preset = {wanted, "", levelsOf(left.controls)};
    return {std::move(chosen.main), left.partner,
            afterLoad(Load::plainRoom, left.controls, wanted)};
}

Scene afterMatching(LoadedRoom matched, const Scene& present)
{
    auto scene = withoutDepartingPreset(present);
    matched.preset->displaced = levelsOf(scene.controls);
    auto& placing = matched.preset->controls;
    scene.controls = afterLoad(Load::match, scene.controls, placing);

    // What a locked mix has kept is the user's, and must not leave with the match.
    if (present.controls.isOn(Control::mixLock))
        placing = afterLoad(Load::match, Controls().set(Control::mixLock, 1), placing);
    scene.main = std::move(matched);
    return scene;
}

Controls afterProgram(const FactoryRoom& chosen, const Controls& present, SetControls& byPreset)
{
    const auto left = withoutDeparting(present, byPreset);
    const auto& setting = factoryControls(chosen);
    byPreset = setting ? SetControls{*setting, levelsOf(left)} : SetControls();
    return setting ? afterLoad(Load::preset, left, *setting) : left;
}

SetControls controlsSetBy(const LoadedRoom& loaded)
{
    return loaded.preset ? SetControls{loaded.preset->controls, loaded.preset->displaced}
                         : SetControls();
}

bool differsFromPreset(const Scene& scene)
{
    const auto stored = scene.main.preset.value_or(PresetSettings());
    auto expected = afterLoad(Load::preset, scene.controls, stored.controls);
    if (!scene.main.preset)
        expected.set(Control::mix, scene.controls[Control::mix]);
    return settingsOf(scene).partnerName != stored.partnerName || differ(expected, scene.controls);
}
} // namespace tailfit
