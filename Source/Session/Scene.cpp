#include "Session/Scene.h"

namespace tailfit
{
ResponseRequest requestFor(const Scene& scene, const ResponseTarget& target)
{
    ResponseRequest request{scene.main.room, scene.partner.room, {}, scene.controls, target};
    if (const auto& take = scene.main.take)
        request.original = {take, &take->measurement.response};
    return request;
}

PresetSettings settingsOf(const Scene& scene)
{
    return {scene.controls, scene.partner.room ? scene.partner.room->info.name : "",
            levelsOf(scene.controls)};
}
} // namespace tailfit
