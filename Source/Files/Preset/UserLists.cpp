#include "Files/Preset/UserLists.h"

#include "Dsp/Error.h"
#include "Files/FileSystem.h"
#include "Files/FolderLock.h"
#include "Files/FolderTree.h"
#include "Files/Preset/PresetSearch.h"
#include "Files/Text.h"
#include "Files/WholeFile.h"

#include <functional>
#include <sstream>

namespace tailfit
{
namespace
{
constexpr std::string_view favouritesFileName = "favourites.txt", tagsFileName = "tags.txt",
                           foldersFileName = "folders.txt";
constexpr size_t largestListBytes = 1 << 24;

/** A whole disk that was dropped by mistake would make every listing slow. */
constexpr size_t mostJoinedFiles = 50000;

using ListLines = std::set<std::string>;

/** Windows' editors may add carriage returns, and write UTF-16. */
ListLines readList(const std::filesystem::path& path)
{
    if (statusOf(path).kind == FileKind::missing)
        return {};

    const auto bytes = readFile(path, largestListBytes);
    std::istringstream text;
    try
    {
        text.str(decodeText(bytes));
    }
    catch (const Error& error)
    {
        throw Error("cannot read " + inQuotes(path) + ": " + error.what());
    }

    ListLines lines;
    for (std::string line; std::getline(text, line);)
        lines.insert(line.substr(0, line.find('\r')));
    lines.erase("");
    return lines;
}

ListLines loadList(const std::filesystem::path& path)
{
    ListLines lines;
    ignoringFailure([&] { lines = readList(path); });
    return lines;
}

void changeList(const std::filesystem::path& path, const std::function<void(ListLines&)>& change)
{
    makeFolders(path.parent_path());
    const FolderLock lock(path.parent_path());

    // A list that cannot be read is an error, since writing would lose it.
    const auto earlier = readList(path);
    auto lines = earlier;
    change(lines);
    if (lines == earlier)
        return;

    std::string text;
    for (const auto& kept : lines)
        text.append(kept).append("\n");
    writeFile(path, text);
}

void setListed(const std::filesystem::path& path, const std::string& line, bool isListed)
{
    if (isListed)
        changeList(path, [&](ListLines& lines) { lines.insert(line); });
    else if (statusOf(path).kind != FileKind::missing)
        changeList(path, [&](ListLines& lines) { lines.erase(line); });
}
} // namespace

std::set<std::string> loadFavourites(const std::filesystem::path& folder)
{
    return loadList(folder / favouritesFileName);
}

void setFavourite(const std::string& line, bool isFavourite, const std::filesystem::path& folder)
{
    setListed(folder / favouritesFileName, line, isFavourite);
}

std::map<std::string, std::vector<std::string>> loadListedTags()
{
    std::map<std::string, std::vector<std::string>> tags;
    for (const auto& line : loadList(userPresetFolder() / tagsFileName))
        if (const auto tab = line.find('\t'); tab != std::string::npos)
            tags[line.substr(0, tab)] = parseTags(validUtf8(line.substr(tab + 1)));
    return tags;
}

void setListedTags(const std::string& id, const std::vector<std::string>& tags)
{
    changeList(userPresetFolder() / tagsFileName,
               [&](ListLines& lines)
               {
                   std::erase_if(lines,
                                 [&](const auto& line) { return line.starts_with(id + "\t"); });
                   if (!tags.empty())
                       lines.insert(id + "\t" + tagsText(tags));
               });
}

std::vector<std::filesystem::path> loadJoinedFolders()
{
    std::vector<std::filesystem::path> folders;
    for (const auto& line : loadList(userPresetFolder() / foldersFileName))
        if (auto folder = pathFromUtf8(validUtf8(line)); folder.is_absolute())
            folders.push_back(std::move(folder));
    return folders;
}

std::filesystem::path setFolderJoined(const std::filesystem::path& joined, bool isJoined)
{
    auto folder = isJoined ? (absolutePath(joined) / "").parent_path() : joined;
    const auto line = toUtf8(folder);
    if (line != oneLine(line))
        throw Error("cannot list " + inQuotes(folder) + ": its name is not one line of text");
    if (isJoined && listFolderTree(folder, mostJoinedFiles).files.size() > mostJoinedFiles)
        throw Error("cannot list " + inQuotes(folder) + ": it holds more than " +
                    counted(mostJoinedFiles, "file") + ", so drop a folder inside it");
    setListed(userPresetFolder() / foldersFileName, line, isJoined);
    return folder;
}
} // namespace tailfit
