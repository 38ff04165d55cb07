#pragma once

#include "Model/Room.h"

#include <filesystem>

namespace tailfit
{
struct PresetLabels
{
    RoomInfo info;

    /** Whether it stores controls. */
    bool isSetting = false;
};

/** Reads only the start of a file if the labels are there, as in all that Tailfit writes, which
    takes a hundredth of the time. A file that cannot be read has no labels. */
PresetLabels readPresetLabels(const std::filesystem::path& path);
} // namespace tailfit
