#include "Files/FolderLock.h"

#include "Dsp/Error.h"
#include "Files/FileSystem.h"
#include "Files/Text.h"

#include <thread>

namespace tailfit
{
FolderLock::FolderLock(const std::filesystem::path& folder)
{
    // The wait has an end, so that a program that was suspended cannot hang a host.
    using namespace std::chrono_literals;
    const auto deadline = std::chrono::steady_clock::now() + 30s;
    while (tryLockFile(folder / ".tailfit-lock", held) == LockResult::busy)
    {
        if (std::chrono::steady_clock::now() > deadline)
            throw Error("cannot change " + inQuotes(folder) + ": another program is using it");
        std::this_thread::sleep_for(2ms);
    }
}
} // namespace tailfit
