#pragma once

#include <filesystem>
#include <vector>

namespace tailfit
{
/** Paths are relative to the tree's root, and sorted. */
struct FolderTree
{
    std::vector<std::filesystem::path> files, unreadableFolders;
};

/** Passes over hidden names, and follows a link to a folder only once. Never throws. */
FolderTree listFolderTree(const std::filesystem::path& root);

/** With any missing parents. Throws Error, naming the folder and the cause. */
void makeFolders(const std::filesystem::path& folder);
} // namespace tailfit
