#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

namespace tailfit
{
/** Returns $TAILFIT_CACHE, or else a folder in the platform's place for caches. */
std::filesystem::path cacheFolder();

/** The 64-bit FNV-1a hash. */
uint64_t hashOfText(std::string_view text);

/** Files that can be made again, each under a key of any length. Only a Tailfit with the same
    fitting code finds one. Any number of threads and programs may share the folder, because a file
   is replaced in one step and carries a checksum. Nothing here throws Error. */
struct Cache
{
    std::filesystem::path folder = cacheFolder();

    /** This holds about 2500 fits that keep their early part, or 250 long recordings. */
    uint64_t mostBytes = uint64_t{512} << 20;

    /** Returns nothing if the file is missing or damaged. */
    std::optional<std::string> read(std::string_view key) const;

    /** Also deletes the files that were used longest ago, until the rest fit in mostBytes. */
    void write(std::string_view key, std::string_view text) const;
};
} // namespace tailfit
