#pragma once

#include "Files/WholeFile.h"

#include <exception>
#include <mutex>
#include <sndfile.h>

namespace tailfit
{
/** Is held while opening, because libsndfile stores the error of a failed open in a global
    variable. */
std::mutex& sndfileOpeningMutex();

/** The virtual file that libsndfile sees: a header in memory, followed by a range of the real
    file. One that is written has no such header. */
struct FileView
{
    std::string header;
    uint64_t start = 0, length = UINT64_MAX;
};

/** A libsndfile handle that does all its input and output through an OpenFile. */
class SoundFile
{
public:
    /** The mode is SFM_READ or SFM_WRITE. Call isOpen() afterwards to check for success. */
    SoundFile(OpenFile& fileToUse, FileView viewOfFile, int mode, SF_INFO& info);
    ~SoundFile();
    SoundFile(const SoundFile&) = delete;
    SoundFile& operator=(const SoundFile&) = delete;

    bool isOpen() const { return handle != nullptr; }
    SNDFILE* get() const { return handle; }

    /** Rethrows any I/O error from the file. Otherwise returns libsndfile's last error message,
        if there is one. */
    std::string problem() const;

    /** Closes the handle, which completes the header of a written file. */
    void close();

private:
    sf_count_t size() const;
    sf_count_t seek(sf_count_t offset, int whence);
    sf_count_t read(char* bytes, size_t count);
    sf_count_t write(const void* bytes, size_t count);

    /** Exceptions must not pass through C code, so this catches them and problem() rethrows
        them. */
    template <typename Transfer>
    sf_count_t guarded(Transfer transfer);

    OpenFile& file;
    FileView view;
    uint64_t position = 0;
    std::exception_ptr failure;
    std::string openingProblem;
    SNDFILE* handle = nullptr;
};
} // namespace tailfit
