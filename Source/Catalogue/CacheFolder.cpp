#include "Catalogue/CacheFolder.h"

#include "Dsp/Error.h"
#include "Files/FileSystem.h"
#include "Files/Fnv1aHash.h"
#include "Files/FolderTree.h"
#include "Files/Limits.h"
#include "Files/Preset/UserPresets.h"
#include "Files/Text.h"
#include "Files/WholeFile.h"

#include <algorithm>
#include <vector>

namespace tailfit
{
namespace
{
constexpr std::string_view cachedExtension = ".tailfit-cache";

std::string versionedKey(std::string_view key)
{
    constexpr auto codeHash =
#include <FittingCodeHash.inc>
        ;
    return codeHash + std::string(key);
}

std::filesystem::path cachedFileName(std::string_view key)
{
    return std::to_string(hashOfText(versionedKey(key))).append(cachedExtension);
}

/** The first line of a file. */
std::string checksumLine(std::string_view key, std::string_view text)
{
    return std::to_string(hashOfText(versionedKey(key)) ^ hashOfText(text)) + "\n";
}

/** Leaves other files alone, since the user may have named a folder that holds some. */
void trimCache(const Cache& cache)
{
    std::vector<std::pair<FileStatus, std::filesystem::path>> files;
    std::error_code ignored;
    for (const auto& entry : listFolder(cache.folder, ignored))
        if (lowerCaseExtension(entry.name) == cachedExtension)
            files.emplace_back(statusOf(cache.folder / entry.name), cache.folder / entry.name);
    std::ranges::sort(files, std::greater(), [](const auto& file) { return file.first.written; });

    uint64_t numBytes = 0;
    for (const auto& [status, path] : files)
    {
        numBytes += status.numBytes;
        if (numBytes > cache.mostBytes)
            removeFile(path);
    }
}
} // namespace

std::filesystem::path cacheFolder()
{
    if (auto chosen = pathInEnvironment("TAILFIT_CACHE"); !chosen.empty())
        return chosen;

#if defined(_WIN32)
    return pathInEnvironment("LOCALAPPDATA") / "Tailfit" / "Cache";
#elif defined(__APPLE__)
    return pathInEnvironment("HOME") / "Library/Caches/Tailfit";
#else
    return xdgFolder("XDG_CACHE_HOME", ".cache") / "tailfit";
#endif
}

uint64_t hashOfText(std::string_view text)
{
    Fnv1aHash hash;
    for (const auto byte : text)
        hash.add(static_cast<unsigned char>(byte));
    return hash.value;
}

std::optional<std::string> Cache::read(std::string_view key) const
{
    const auto path = folder / cachedFileName(key);
    if (statusOf(path).kind != FileKind::regular)
        return std::nullopt;

    try
    {
        const auto bytes = readFile(path, limits::largestPresetBytes);
        auto text = bytes.substr(bytes.find('\n') + 1);
        if (!bytes.starts_with(checksumLine(key, text)))
            return std::nullopt;

        std::error_code ignored;
        std::filesystem::last_write_time(path, std::filesystem::file_time_type::clock::now(),
                                         ignored);
        return text;
    }
    catch (const Error&)
    {
        return std::nullopt;
    }
}

void Cache::write(std::string_view key, std::string_view text) const
{
    // Without a cache all is slower, and nothing is lost.
    ignoringFailure(
        [&]
        {
            makeFolders(folder);
            writeFile(folder / cachedFileName(key), checksumLine(key, text).append(text));
            trimCache(*this);
        });
}
} // namespace tailfit
