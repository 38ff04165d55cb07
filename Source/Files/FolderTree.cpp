#include "Files/FolderTree.h"

#include "Dsp/Error.h"
#include "Files/FileSystem.h"
#include "Files/Text.h"

#include <algorithm>
#include <deque>
#include <set>

namespace tailfit
{
FolderTree listFolderTree(const std::filesystem::path& root, size_t mostFiles)
{
    FolderTree tree;
    std::set<std::filesystem::path> seen;

    // Symbolic links are queued last, so that a folder inside the tree is listed under its real
    // name.
    for (std::deque<std::filesystem::path> waiting(1);
         !waiting.empty() && tree.files.size() <= mostFiles;)
    {
        const auto folder = waiting.front();
        waiting.pop_front();

        if (!seen.insert(canonicalPath(root / folder)).second)
            continue;

        std::error_code error;
        for (const auto& entry : listFolder(root / folder, error))
        {
            if (entry.isHidden)
                continue;

            if (!entry.isFolder)
                tree.files.push_back(folder / entry.name);
            else
                waiting.insert(entry.isLink ? waiting.end() : waiting.begin(), folder / entry.name);
        }
        if (error)
            tree.unreadableFolders.push_back(folder);
    }

    std::sort(tree.files.begin(), tree.files.end());
    std::sort(tree.unreadableFolders.begin(), tree.unreadableFolders.end());
    return tree;
}

void makeFolders(const std::filesystem::path& folder)
{
    if (const auto error = createFolders(folder))
        throw Error("cannot make the folder " + inQuotes(folder) + ": " +
                    toLowerCase(error.message()));
}
} // namespace tailfit
