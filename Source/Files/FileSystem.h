#pragma once

/* The operating system's file calls. Use these instead of the functions of std::filesystem, which
   on Windows fail for paths of 260 characters or more. Nothing here throws Error: WholeFile.h and
   FolderTree.h turn the codes into messages. */

#include <chrono>
#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <vector>

namespace tailfit
{
enum class FileKind
{
    missing,
    inaccessible,
    regular,
    folder,
    device
};

struct FileStatus
{
    FileKind kind = FileKind::missing;
    uint64_t numBytes = 0;
    bool isReadOnly = false;

    /** When it was last written, from an epoch that depends on the system. */
    std::chrono::microseconds written{};

    /** The cause, if the file is missing or inaccessible. */
    std::error_code error;
};

/** Follows symbolic links. */
FileStatus statusOf(const std::filesystem::path& path);

/** Whether both paths exist and lead to one file. */
bool isSameFile(const std::filesystem::path& first, const std::filesystem::path& second);

/** The path from the root, without "." or "..". Links stay as they are. */
std::filesystem::path absolutePath(const std::filesystem::path& path);

/** A spelling that is the same for every path to one file. It is for comparing, not for showing. */
std::filesystem::path canonicalPath(const std::filesystem::path& path);

/** Follows a symbolic link to its end. Any other path is returned as it is. */
std::filesystem::path linkTarget(const std::filesystem::path& path);

struct FolderEntry
{
    std::filesystem::path name;
    bool isFolder = false, isLink = false, isHidden = false;
};

/** Returns the entries in any order. After an error it returns those that it had read. */
std::vector<FolderEntry> listFolder(const std::filesystem::path& folder, std::error_code& error);

/** Also creates missing parents. It is no error if the folder exists. */
std::error_code createFolders(const std::filesystem::path& folder);

/** Renames a file in one step, replacing any that has the new name. */
std::error_code replaceFile(const std::filesystem::path& from, const std::filesystem::path& to);

/** It is no error if the file is missing. */
std::error_code removeFile(const std::filesystem::path& path);

/** Does what it can, and reports no failure. */
void copyPermissions(const std::filesystem::path& from, const std::filesystem::path& to);

enum class LockResult
{
    locked,
    busy,
    unavailable
};

/** Creates a file and locks it against other threads and processes, without waiting. Releasing
    `held` unlocks the file and deletes it. */
LockResult tryLockFile(const std::filesystem::path& path, std::shared_ptr<void>& held);

enum class StreamMode
{
    read,
    overwrite,
    createNew // For reading and writing. Fails with EEXIST if the name is taken.
};

/** These three work on binary streams, and set errno when they fail. */
std::FILE* openStream(const std::filesystem::path& path, StreamMode mode);
bool seekStream(std::FILE* stream, uint64_t position);
bool syncStream(std::FILE* stream);

#ifdef _WIN32
/** The absolute path with the prefix \\?\, which lifts Windows' limit on its length. */
std::wstring extendedPath(const std::filesystem::path& path);
#endif
} // namespace tailfit
