#include "Files/Preset/UserPresets.h"

#include "Files/FileSystem.h"
#include "Files/FolderLock.h"
#include "Files/FolderTree.h"
#include "Files/Text.h"
#include "Files/WholeFile.h"

#include <algorithm>
#include <cstdlib>

namespace tailfit
{
namespace
{
bool isWindowsDeviceName(std::string_view name)
{
    const auto stem = toLowerCase(name.substr(0, name.find('.')));
    const auto isPort = stem.size() == 4 && (stem.starts_with("com") || stem.starts_with("lpt")) &&
                        stem[3] >= '0' && stem[3] <= '9';
    return isPort || stem == "con" || stem == "prn" || stem == "aux" || stem == "nul";
}

/** Returns a file name that is valid on every platform, so that presets can be copied between
    them. */
std::string safeFileName(std::string_view text)
{
    constexpr size_t maxBytes = 200;
    auto name = validUtf8(oneLine(text), maxBytes);
    for (auto& letter : name)
        if (std::string_view("/\\:*?\"<>|").find(letter) != std::string_view::npos)
            letter = '_';

    name.erase(0, name.find_first_not_of(". "));
    name.erase(name.find_last_not_of(". ") + 1);
    return isWindowsDeviceName(name) ? "_" + name : name;
}
} // namespace

std::filesystem::path pathInEnvironment(const std::string& name)
{
#ifdef _WIN32
    const auto* value = _wgetenv(std::wstring(name.begin(), name.end()).c_str());
#else
    const auto* value = std::getenv(name.c_str());
#endif
    return value != nullptr ? value : std::filesystem::path();
}

std::filesystem::path xdgFolder(const std::string& variable, const std::filesystem::path& inHome)
{
    const auto named = pathInEnvironment(variable);
    return named.is_absolute() ? named : pathInEnvironment("HOME") / inHome;
}

std::filesystem::path userPresetFolder()
{
    if (auto chosen = pathInEnvironment("TAILFIT_PRESETS"); !chosen.empty())
        return chosen;

#if defined(_WIN32)
    return pathInEnvironment("APPDATA") / "Tailfit" / "Presets";
#elif defined(__APPLE__)
    return pathInEnvironment("HOME") / "Library/Audio/Presets/Tailfit";
#else
    return xdgFolder("XDG_DATA_HOME", ".local/share") / "tailfit/presets";
#endif
}

std::filesystem::path userPresetPath(const RoomInfo& info, const std::filesystem::path& folder)
{
    const auto name = safeFileName(info.name);
    return folder / pathFromUtf8(safeFileName(info.category)) /
           pathFromUtf8((name.empty() ? "Untitled" : name) + std::string(presetExtension));
}

std::filesystem::path saveUserPreset(const Preset& preset, const std::filesystem::path& folder)
{
    auto path = userPresetPath(preset.room.info, folder);
    makeFolders(path.parent_path());
    const FolderLock lock(path.parent_path());
    savePreset(path, preset);
    return path;
}

std::filesystem::path renameUserPreset(const std::filesystem::path& path, const std::string& name)
{
    const FolderLock lock(path.parent_path());
    auto preset = loadPreset(path);
    preset.room.info.name = name;
    auto renamed = path.parent_path() / userPresetPath({.name = name}, {}).filename();

    // On a file system that ignores case, a new spelling names the same file.
    if (statusOf(renamed).kind != FileKind::missing && !isSameFile(path, renamed))
        throw Error("cannot rename " + inQuotes(path.stem()) +
                    ": you already have a preset named " + inQuotes(renamed.stem()));

    if (const auto error = replaceFile(path, renamed))
        throw Error("cannot rename " + inQuotes(path) + ": " + toLowerCase(error.message()));
    try
    {
        savePreset(renamed, preset);
    }
    catch (const Error&)
    {
        replaceFile(renamed, path);
        throw;
    }
    return renamed;
}

void deleteUserPreset(const std::filesystem::path& path)
{
    if (const auto error = removeFile(path))
        throw Error("cannot delete " + inQuotes(path) + ": " + toLowerCase(error.message()));
}
} // namespace tailfit
