#include "Session/UserDefault.h"

#include "Files/FileSystem.h"
#include "Files/FolderTree.h"
#include "Files/Preset/UserPresets.h"
#include "Files/Text.h"
#include "Files/WholeFile.h"

namespace tailfit
{
namespace
{
std::filesystem::path userDefaultPath()
{
    return userPresetFolder() / "default.json";
}
} // namespace

bool hasUserDefault()
{
    return statusOf(userDefaultPath()).kind == FileKind::regular;
}

std::optional<SavedState> readUserDefault()
{
    if (!hasUserDefault())
        return std::nullopt;

    const auto bytes = readFile(userDefaultPath(), limits::largestPresetBytes);
    try
    {
        return decodeState(bytes);
    }
    catch (const Error& error)
    {
        throw Error(inQuotes(userDefaultPath()) + ": " + error.what());
    }
}

void saveUserDefault(Scene scene, std::string window, std::shared_ptr<const Head> head)
{
    for (const auto control : {Control::bypass, Control::freeze, Control::compare})
        scene.controls.set(control, infoOf(control).initial);
    scene.main.source = scene.partner.source = {};
    makeFolders(userPresetFolder());
    writeFile(userDefaultPath(),
              encodeState({std::move(scene), std::move(window), {}, {}, std::move(head)}));
}

void removeUserDefault()
{
    deleteUserPreset(userDefaultPath());
}
} // namespace tailfit
