#pragma once

#include "Files/Preset/UserPresets.h"

#include <map>
#include <set>

namespace tailfit
{
// Text files in the user's preset folder, with an item on each line. Loading never throws. A change
// keeps what other instances write, even at the same moment, and throws Error if it fails.

/** Each line of favourites.txt is a factory room's name, or the path of a file: from the preset
    folder if it lies there, and else from the root. */
std::set<std::string> loadFavourites(const std::filesystem::path& folder = userPresetFolder());
void setFavourite(const std::string& line, bool isFavourite,
                  const std::filesystem::path& folder = userPresetFolder());

/** Each line of tags.txt is such a name or path, a tab, and the tags that replace its own. */
std::map<std::string, std::vector<std::string>> loadListedTags();
void setListedTags(const std::string& id, const std::vector<std::string>& tags);

/** Each line of folders.txt is the path of a folder that is listed with the user's presets. */
std::vector<std::filesystem::path> loadJoinedFolders();

/** Returns the path as the list has it. */
std::filesystem::path setFolderJoined(const std::filesystem::path& joined, bool isJoined);
} // namespace tailfit
