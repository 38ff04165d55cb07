#include "Session/Loading.h"

#include "Model/LoadRules.h"

namespace tailfit
{
Scene sceneOf(Preset preset)
{
    Scene scene{asLoaded(std::move(preset.room)),
                preset.partner ? asLoaded(std::move(*preset.partner)) : LoadedRoom(),
                preset.controls.value_or(Controls())};
    if (preset.controls || preset.partner)
        scene.main.preset = settingsOf(scene);
    return scene;
}

std::optional<Scene> afterChoosing(Scene preset, const Scene& present)
{
    const auto load = preset.main.preset ? Load::preset : Load::plainRoom;
    if (load == Load::plainRoom && (!present.main.preset || differsFromPreset(present) ||
                                    findFactoryRoom(present.main.room->info.name) == nullptr))
        return std::nullopt;

    preset.controls = afterLoad(load, present.controls, preset.controls);
    return preset;
}

Controls afterProgram(const FactoryRoom& chosen, const FactoryRoom* earlier,
                      const Controls& present)
{
    if (const auto& setting = factoryControls(chosen))
        return afterLoad(Load::program, present, *setting);

    const auto last = earlier != nullptr ? factoryControls(*earlier) : std::nullopt;
    const auto isUntouched = last && !loadWouldChange(Load::plainRoom, present, *last);
    return isUntouched ? afterLoad(Load::plainRoom, present, {}) : present;
}

bool differsFromPreset(const Scene& scene)
{
    const auto stored = scene.main.preset.value_or(PresetSettings());
    return settingsOf(scene).partnerName != stored.partnerName ||
           loadWouldChange(scene.main.preset ? Load::preset : Load::plainRoom, scene.controls,
                           stored.controls);
}
} // namespace tailfit
