#pragma once

#include <filesystem>
#include <memory>

namespace tailfit
{
/** Makes threads and processes take turns to read and then change a folder that they share. The
    system releases the lock of a process that dies. Where there can be no lock, as in a read-only
    folder, the caller goes on without one. */
class FolderLock
{
public:
    /** Waits for its turn. Throws Error if that takes many seconds. */
    explicit FolderLock(const std::filesystem::path& folder);

private:
    std::shared_ptr<void> held;
};
} // namespace tailfit
