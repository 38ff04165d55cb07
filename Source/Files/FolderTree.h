#pragma once

#include <cstdint>
#include <filesystem>
#include <vector>

namespace tailfit
{
/** The contents of a folder and its subfolders, as sorted paths relative to the root. */
struct FolderTree
{
    std::vector<std::filesystem::path> files, unreadableFolders;
};

/** Skips hidden files, and visits each folder once even if links lead to it. It enters no more
    folders once it has found more than mostFiles. Never throws. */
FolderTree listFolderTree(const std::filesystem::path& root, size_t mostFiles = SIZE_MAX);

/** Creates a folder and any missing parents. Throws Error, naming the folder and the cause. */
void makeFolders(const std::filesystem::path& folder);
} // namespace tailfit
