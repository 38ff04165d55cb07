#include "Files/FileSystem.h"

#include <memory>

#include <fcntl.h>
#include <io.h>
#include <sys/stat.h>
#include <windows.h>

namespace tailfit
{
namespace fs = std::filesystem;

namespace
{
/** Gives the portable code of the last failure, whose message is then the same on every system. */
std::error_code lastWindowsError()
{
    switch (GetLastError())
    {
    case ERROR_FILE_NOT_FOUND:
    case ERROR_PATH_NOT_FOUND:
    case ERROR_INVALID_NAME:
    case ERROR_INVALID_DRIVE:
    case ERROR_BAD_PATHNAME:
    case ERROR_BAD_NETPATH:
    case ERROR_BAD_NET_NAME:
    case ERROR_DIRECTORY:
        return make_error_code(std::errc::no_such_file_or_directory);
    case ERROR_ALREADY_EXISTS:
    case ERROR_FILE_EXISTS:
        return make_error_code(std::errc::file_exists);
    case ERROR_ACCESS_DENIED:
        return make_error_code(std::errc::permission_denied);
    case ERROR_WRITE_PROTECT:
        return make_error_code(std::errc::read_only_file_system);
    case ERROR_SHARING_VIOLATION:
    case ERROR_LOCK_VIOLATION:
        return make_error_code(std::errc::device_or_resource_busy);
    case ERROR_DISK_FULL:
    case ERROR_HANDLE_DISK_FULL:
        return make_error_code(std::errc::no_space_on_device);
    case ERROR_FILENAME_EXCED_RANGE:
        return make_error_code(std::errc::filename_too_long);
    default:
        return make_error_code(std::errc::io_error);
    }
}

struct HandleCloser
{
    void operator()(HANDLE handle) const { CloseHandle(handle); }
};

using Handle = std::unique_ptr<void, HandleCloser>;

/** Opens a file or folder without hindering any other program. Returns null on failure. */
Handle openToInspect(const fs::path& path, DWORD access = 0)
{
    auto* handle = CreateFileW(extendedPath(path).c_str(), access,
                               FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, nullptr,
                               OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS, nullptr);
    return Handle(handle != INVALID_HANDLE_VALUE ? handle : nullptr);
}

/** Calls a function that fills a buffer, or else returns the size that it needs. */
template <typename Fill>
std::wstring textFrom(Fill fill)
{
    std::wstring text(fill(nullptr, 0), L'\0');
    const size_t length = fill(text.data(), static_cast<DWORD>(text.size()));
    text.resize(length < text.size() ? length : 0);
    return text;
}

uint64_t joinWords(DWORD high, DWORD low)
{
    return uint64_t{high} << 32 | low;
}
} // namespace

std::wstring extendedPath(const fs::path& path)
{
    auto full = absolutePath(path).native();
    if (full.empty() || full.starts_with(LR"(\\?\)") || full.starts_with(LR"(\\.\)"))
        return full;
    return full.starts_with(LR"(\\)") ? LR"(\\?\UNC)" + full.substr(1) : LR"(\\?\)" + full;
}

FileStatus statusOf(const fs::path& path)
{
    FileStatus result;
    BY_HANDLE_FILE_INFORMATION info{};
    const auto handle = openToInspect(path);
    if (handle && GetFileType(handle.get()) != FILE_TYPE_DISK)
        result.kind = FileKind::device;
    else if (handle && GetFileInformationByHandle(handle.get(), &info))
    {
        const auto isFolder = (info.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY) != 0;
        const auto tenthsOfMicroseconds =
            joinWords(info.ftLastWriteTime.dwHighDateTime, info.ftLastWriteTime.dwLowDateTime);
        result.kind = isFolder ? FileKind::folder : FileKind::regular;
        result.numBytes = joinWords(info.nFileSizeHigh, info.nFileSizeLow);
        result.isReadOnly = (info.dwFileAttributes & FILE_ATTRIBUTE_READONLY) != 0;
        result.written = std::chrono::microseconds(tenthsOfMicroseconds / 10);
    }
    else
    {
        result.error = lastWindowsError();
        if (result.error != std::errc::no_such_file_or_directory)
            result.kind = FileKind::inaccessible;
    }
    return result;
}

bool isSameFile(const fs::path& first, const fs::path& second)
{
    // Both stay open, because some file systems keep a file's index only for that long.
    const auto firstHandle = openToInspect(first), secondHandle = openToInspect(second);
    BY_HANDLE_FILE_INFORMATION a{}, b{};
    if (!firstHandle || !secondHandle || !GetFileInformationByHandle(firstHandle.get(), &a) ||
        !GetFileInformationByHandle(secondHandle.get(), &b))
        return false;

    // Some network drives give every file the index 0.
    const auto index = joinWords(a.nFileIndexHigh, a.nFileIndexLow);
    if (index == 0)
        return canonicalPath(first) == canonicalPath(second);
    return a.dwVolumeSerialNumber == b.dwVolumeSerialNumber &&
           index == joinWords(b.nFileIndexHigh, b.nFileIndexLow);
}

fs::path absolutePath(const fs::path& path)
{
    return textFrom([&](wchar_t* buffer, DWORD size)
                    { return GetFullPathNameW(path.c_str(), size, buffer, nullptr); });
}

fs::path canonicalPath(const fs::path& path)
{
    std::wstring resolved;
    if (const auto handle = openToInspect(path))
        resolved = textFrom([&](wchar_t* buffer, DWORD size)
                            { return GetFinalPathNameByHandleW(handle.get(), buffer, size, 0); });
    return resolved.empty() ? extendedPath(path) : resolved;
}

fs::path linkTarget(const fs::path& path)
{
    const auto attributes = GetFileAttributesW(extendedPath(path).c_str());
    const auto isLink =
        attributes != INVALID_FILE_ATTRIBUTES && (attributes & FILE_ATTRIBUTE_REPARSE_POINT) != 0;
    return isLink ? canonicalPath(path) : path;
}

std::vector<FolderEntry> listFolder(const fs::path& folder, std::error_code& error)
{
    auto pattern = extendedPath(folder);
    pattern += pattern.ends_with(L'\\') ? L"*" : L"\\*";

    std::vector<FolderEntry> entries;
    WIN32_FIND_DATAW found{};
    auto* search = FindFirstFileW(pattern.c_str(), &found);
    for (auto hasEntry = search != INVALID_HANDLE_VALUE; hasEntry;
         hasEntry = FindNextFileW(search, &found) != 0)
    {
        const auto has = [&](DWORD attribute) { return (found.dwFileAttributes & attribute) != 0; };
        if (const std::wstring name = found.cFileName; name != L"." && name != L"..")
            entries.push_back({name, has(FILE_ATTRIBUTE_DIRECTORY),
                               has(FILE_ATTRIBUTE_REPARSE_POINT),
                               has(FILE_ATTRIBUTE_HIDDEN) || name.starts_with(L'.')});
    }

    // The root of an empty drive has no entry at all.
    const auto cause = GetLastError();
    error = cause == ERROR_NO_MORE_FILES || cause == ERROR_FILE_NOT_FOUND ? std::error_code()
                                                                          : lastWindowsError();
    if (search != INVALID_HANDLE_VALUE)
        FindClose(search);
    return entries;
}

std::error_code createFolders(const fs::path& folder)
{
    const auto isThere = [&] { return statusOf(folder).kind == FileKind::folder; };
    if (isThere())
        return {};
    if (const auto parent = folder.parent_path(); parent.has_relative_path())
        if (const auto error = createFolders(parent))
            return error;

    if (CreateDirectoryW(extendedPath(folder).c_str(), nullptr))
        return {};
    const auto error = lastWindowsError();
    return isThere() ? std::error_code() : error;
}

std::error_code replaceFile(const fs::path& from, const fs::path& to)
{
    // Virus scanners and the search index hold a new file open for a moment.
    constexpr int maxAttempts = 10;
    constexpr DWORD pauseMilliseconds = 30;
    std::error_code error;
    for (int attempt = 0; attempt < maxAttempts; ++attempt)
    {
        if (MoveFileExW(extendedPath(from).c_str(), extendedPath(to).c_str(),
                        MOVEFILE_REPLACE_EXISTING))
            return {};
        error = lastWindowsError();
        if (error != std::errc::permission_denied && error != std::errc::device_or_resource_busy)
            return error;
        Sleep(pauseMilliseconds);
    }

    // A file that is open elsewhere is reported as a denial of access.
    const auto isInUse = !openToInspect(to, DELETE) && GetLastError() == ERROR_SHARING_VIOLATION;
    return isInUse ? make_error_code(std::errc::device_or_resource_busy) : error;
}

std::error_code removeFile(const fs::path& path)
{
    const auto error =
        DeleteFileW(extendedPath(path).c_str()) ? std::error_code() : lastWindowsError();
    return error != std::errc::no_such_file_or_directory ? error : std::error_code();
}

// A new file inherits its folder's access rights, as the one that it replaces usually did.
void copyPermissions(const fs::path&, const fs::path&) {}

LockResult tryLockFile(const fs::path& path, std::shared_ptr<void>& held)
{
    // Access is also denied for a moment while the last holder's file is being deleted.
    constexpr int maxAttempts = 10;
    constexpr DWORD pauseMilliseconds = 10;
    for (int attempt = 0; attempt < maxAttempts; ++attempt)
    {
        auto* handle = CreateFileW(extendedPath(path).c_str(), GENERIC_WRITE, 0, nullptr,
                                   OPEN_ALWAYS, FILE_FLAG_DELETE_ON_CLOSE, nullptr);
        if (handle != INVALID_HANDLE_VALUE)
        {
            held = Handle(handle);
            return LockResult::locked;
        }
        if (lastWindowsError() == std::errc::device_or_resource_busy)
            return LockResult::busy;
        Sleep(pauseMilliseconds);
    }
    return LockResult::unavailable;
}

std::FILE* openStream(const fs::path& path, StreamMode mode)
{
    // The C library that comes with Windows does not know the "x" of fopen().
    const auto [flags, letters] = mode == StreamMode::read ? std::pair{_O_RDONLY, "rb"}
                                  : mode == StreamMode::overwrite
                                      ? std::pair{_O_WRONLY | _O_CREAT | _O_TRUNC, "wb"}
                                      : std::pair{_O_RDWR | _O_CREAT | _O_EXCL, "w+b"};
    const auto descriptor =
        _wopen(extendedPath(path).c_str(), flags | _O_BINARY | _O_NOINHERIT, _S_IREAD | _S_IWRITE);
    if (descriptor < 0)
        return nullptr;

    auto* stream = _fdopen(descriptor, letters);
    if (stream == nullptr)
        _close(descriptor);
    return stream;
}

bool seekStream(std::FILE* stream, uint64_t position)
{
    return _fseeki64(stream, static_cast<int64_t>(position), SEEK_SET) == 0;
}

bool syncStream(std::FILE* stream)
{
    return _commit(_fileno(stream)) == 0;
}
} // namespace tailfit
