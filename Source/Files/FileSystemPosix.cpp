#include "Files/FileSystem.h"

#include <cerrno>

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

namespace tailfit
{
namespace fs = std::filesystem;

FileStatus statusOf(const fs::path& path)
{
    FileStatus result;
    const auto status = fs::status(path, result.error);
    if (result.error)
    {
        if (status.type() != fs::file_type::not_found)
            result.kind = FileKind::inaccessible;
        return result;
    }

    result.kind = fs::is_regular_file(status) ? FileKind::regular
                  : fs::is_directory(status)  ? FileKind::folder
                                              : FileKind::device;
    result.isReadOnly = (status.permissions() & fs::perms::owner_write) == fs::perms::none;

    std::error_code ignored;
    result.written = std::chrono::duration_cast<std::chrono::microseconds>(
        fs::last_write_time(path, ignored).time_since_epoch());
    if (result.kind == FileKind::regular)
        result.numBytes = fs::file_size(path, result.error);
    if (result.error)
        result.kind = FileKind::inaccessible;
    return result;
}

bool isSameFile(const fs::path& first, const fs::path& second)
{
    std::error_code ignored;
    return fs::equivalent(first, second, ignored);
}

fs::path absolutePath(const fs::path& path)
{
    std::error_code ignored;
    return fs::absolute(path, ignored).lexically_normal();
}

fs::path canonicalPath(const fs::path& path)
{
    std::error_code ignored;
    return fs::weakly_canonical(path, ignored);
}

fs::path linkTarget(const fs::path& path)
{
    // The links are followed one by one, because the last target may not exist yet.
    constexpr int maxLinks = 40;
    auto target = path;
    std::error_code error;
    for (int i = 0; i < maxLinks && fs::is_symlink(target, error); ++i)
        target = target.parent_path() / fs::read_symlink(target, error);
    return target;
}

std::vector<FolderEntry> listFolder(const fs::path& folder, std::error_code& error)
{
    std::vector<FolderEntry> entries;
    std::error_code ignored;
    for (fs::directory_iterator entry(folder, error), end; !error && entry != end;
         entry.increment(error))
    {
        const auto name = entry->path().filename();
        entries.push_back({name, entry->is_directory(ignored), entry->is_symlink(ignored),
                           name.native().starts_with('.')});
    }
    return entries;
}

std::error_code createFolders(const fs::path& folder)
{
    std::error_code error, ignored;
    fs::create_directories(folder, error);
    return error && !fs::is_directory(folder, ignored) ? error : std::error_code();
}

std::error_code replaceFile(const fs::path& from, const fs::path& to)
{
    std::error_code error;
    fs::rename(from, to, error);
    return error;
}

std::error_code removeFile(const fs::path& path)
{
    std::error_code error;
    fs::remove(path, error);
    return error;
}

void copyPermissions(const fs::path& from, const fs::path& to)
{
    std::error_code error;
    if (const auto status = fs::status(from, error); !error)
        fs::permissions(to, status.permissions(), error);
}

LockResult tryLockFile(const fs::path& path, std::shared_ptr<void>& held)
{
    const auto descriptor = open(path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    if (descriptor < 0)
        return LockResult::unavailable;
    if (flock(descriptor, LOCK_EX | LOCK_NB) != 0)
    {
        const auto isBusy = errno == EWOULDBLOCK || errno == EINTR;
        close(descriptor);
        return isBusy ? LockResult::busy : LockResult::unavailable;
    }

    // The last holder may have deleted the file after it was opened here.
    using Status = struct stat;
    Status opened{}, named{};
    if (fstat(descriptor, &opened) != 0 || stat(path.c_str(), &named) != 0 ||
        opened.st_ino != named.st_ino)
    {
        close(descriptor);
        return LockResult::busy;
    }

    held = std::shared_ptr<void>(nullptr,
                                 [path, descriptor](void*)
                                 {
                                     unlink(path.c_str());
                                     close(descriptor);
                                 });
    return LockResult::locked;
}

std::FILE* openStream(const fs::path& path, StreamMode mode)
{
    return std::fopen(path.c_str(), mode == StreamMode::read        ? "rb"
                                    : mode == StreamMode::overwrite ? "wb"
                                                                    : "w+bx");
}

bool seekStream(std::FILE* stream, uint64_t position)
{
    return fseeko(stream, static_cast<off_t>(position), SEEK_SET) == 0;
}

bool syncStream(std::FILE* stream)
{
    // Some network and virtual file systems cannot sync at all.
    return fsync(fileno(stream)) == 0 || errno == EINVAL || errno == ENOTSUP;
}
} // namespace tailfit
