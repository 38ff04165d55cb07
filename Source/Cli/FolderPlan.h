#pragma once

#include "Files/Audio/PartnerFiles.h"

namespace tailfit::cli
{
/** One response in a tree of folders. */
struct PlannedFit
{
    FileGroup sources;

    /** Relative to the output folder, without an extension, and unique in the plan. */
    std::filesystem::path outputStem;
};

struct FolderPlan
{
    std::vector<PlannedFit> fits;
    std::vector<std::filesystem::path> unreadableFolders;

    bool hasOutputStem(const std::filesystem::path& stem) const;
};

/** Returns "Hall" for 1, and then "Hall (2)" and so on: the names to try if one is taken. */
std::filesystem::path numberedStem(std::filesystem::path stem, size_t number);

/** Finds the audio under a folder, in order of name. Partner files make one entry. */
FolderPlan planFolder(const std::filesystem::path& folder, bool joinPartners);
} // namespace tailfit::cli
