#pragma once

#include "Files/FolderTree.h"
#include "Files/Preset/UserPresets.h"
#include "Files/Text.h"

namespace tailfit::test
{
struct SavedPreset
{
    std::string name, category;
    std::filesystem::path path;
};

/** The presets that a test has saved, in the order of their paths. */
inline std::vector<SavedPreset>
savedPresets(const std::filesystem::path& folder = userPresetFolder())
{
    std::vector<SavedPreset> presets;
    for (const auto& file : listFolderTree(folder).files)
        if (lowerCaseExtension(file) == presetExtension)
            presets.push_back({toUtf8(file.stem()), toUtf8(file.parent_path()), folder / file});
    return presets;
}
} // namespace tailfit::test
