#pragma once

#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>

namespace tailfit
{
// Everything here throws Error, naming the file and the cause.

/** An open regular file, read or written at any position. */
class OpenFile
{
public:
    static OpenFile forReading(const std::filesystem::path& path);

    uint64_t size() const { return length; }

    /** Returns how many bytes there were. */
    size_t read(uint64_t position, void* bytes, size_t count);
    std::string read(uint64_t position, size_t count);
    void write(uint64_t position, const void* bytes, size_t count);

private:
    friend class AtomicFile;

    struct Closer
    {
        void operator()(std::FILE* stream) const { std::fclose(stream); }
    };

    OpenFile() = default;
    void seek(uint64_t position, bool toWrite);
    [[noreturn]] void fail(bool inWriting) const;

    std::unique_ptr<std::FILE, Closer> handle;
    std::filesystem::path shownPath;
    uint64_t length = 0, cursor = 0;
    bool isWriting = false;
};

/** A file that appears whole or not at all. It is written under a hidden name beside its target and
    renamed by commit(), so a full disk or a kill leaves the earlier file as it was. A symbolic link
    is followed, and a pipe or device is sent the bytes instead of being replaced. */
class AtomicFile
{
public:
    explicit AtomicFile(const std::filesystem::path& path);

    /** Discards what was not committed. */
    ~AtomicFile();
    AtomicFile(const AtomicFile&) = delete;
    AtomicFile& operator=(const AtomicFile&) = delete;

    OpenFile& contents() { return file; }
    void commit();

private:
    void copyToDevice();

    std::filesystem::path target, temporary;
    bool targetIsDevice = false;
    OpenFile file;
};

/** Refuses a larger file before reading any of it. */
std::string readFile(const std::filesystem::path& path, size_t mostBytes);

/** Up to so many of the first bytes, and none if the file cannot be read. Never throws. */
std::string peekFile(const std::filesystem::path& path, size_t count);

/** Through an AtomicFile. */
void writeFile(const std::filesystem::path& path, std::string_view bytes);
} // namespace tailfit
