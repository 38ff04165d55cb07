#pragma once

#include "Catalogue/Entry.h"
#include "Dsp/Progress.h"

#include <span>

namespace tailfit
{
// A listing decodes no audio, reads no more of a preset than its labels, and never throws Error.

/** Lists them by category and name, without the user's tags and favourites. */
std::vector<Entry> listFactoryEntries();

/** Lists the factory presets, the user's preset folder and the joined folders, each by category and
    name. A preset that is among the earlier entries, and has not changed, is not opened again. */
std::vector<Entry> listEntries(std::span<const Entry> earlier = {});

/** Lists the presets and responses of one folder by name, without their labels. */
std::vector<Entry> listEntriesIn(const std::filesystem::path& folder);

/** Returns the line that stands for a file in the lists of favourites and of tags. */
std::string idOfFile(const std::filesystem::path& path);

/** Loads the entry of that name, which may have its
    category and a slash in front. A response is fitted, through the cache. Returns nothing if there
    is none. This does throw Error. */
std::optional<Preset> loadNamedEntry(const std::string& name, const Progress& progress = {});
} // namespace tailfit
