#include "Files/Audio/SoundFile.h"

#include <algorithm>
#include <mutex>
#include <utility>

namespace tailfit
{
namespace
{
SoundFile& soundFileAt(void* self)
{
    return *static_cast<SoundFile*>(self);
}

std::string lastSndfileError(SNDFILE* handle)
{
    std::string text = sf_strerror(handle);
    for (const std::string_view prefix : {"Error : ", "Error. "})
        if (text.starts_with(prefix))
            text.erase(0, prefix.size());
    return text.erase(text.find_last_not_of(". \n") + 1);
}
} // namespace

std::mutex& sndfileOpeningMutex()
{
    static std::mutex mutex;
    return mutex;
}

SoundFile::SoundFile(OpenFile& fileToUse, FileView viewOfFile, int mode, SF_INFO& info)
    : file(fileToUse), view(std::move(viewOfFile))
{
    SF_VIRTUAL_IO io{
        [](void* self) { return soundFileAt(self).size(); },
        [](sf_count_t offset, int whence, void* self)
        { return soundFileAt(self).seek(offset, whence); },
        [](void* bytes, sf_count_t count, void* self)
        { return soundFileAt(self).read(static_cast<char*>(bytes), static_cast<size_t>(count)); },
        [](const void* bytes, sf_count_t count, void* self)
        { return soundFileAt(self).write(bytes, static_cast<size_t>(count)); },
        [](void* self) { return static_cast<sf_count_t>(soundFileAt(self).position); }};

    const std::lock_guard lock(sndfileOpeningMutex());
    handle = sf_open_virtual(&io, mode, &info, this);
    if (handle == nullptr)
        openingProblem = lastSndfileError(nullptr);
}

SoundFile::~SoundFile()
{
    close();
}

std::string SoundFile::problem() const
{
    if (failure)
        std::rethrow_exception(failure);
    return isOpen() && sf_error(handle) != SF_ERR_NO_ERROR ? lastSndfileError(handle)
                                                           : openingProblem;
}

void SoundFile::close()
{
    if (isOpen())
        sf_close(std::exchange(handle, nullptr));
}

sf_count_t SoundFile::size() const
{
    return static_cast<sf_count_t>(view.header.size() +
                                   std::min(view.length, file.size() - view.start));
}

sf_count_t SoundFile::seek(sf_count_t offset, int whence)
{
    const auto origin = whence == SEEK_SET   ? 0
                        : whence == SEEK_CUR ? position
                                             : static_cast<uint64_t>(size());
    const auto target = static_cast<sf_count_t>(origin + static_cast<uint64_t>(offset));
    if (target < 0)
        return -1;
    position = static_cast<uint64_t>(target);
    return target;
}

template <typename Transfer>
sf_count_t SoundFile::guarded(Transfer transfer)
{
    try
    {
        const auto count = failure ? 0 : transfer();
        position += count;
        return static_cast<sf_count_t>(count);
    }
    catch (const std::exception&)
    {
        failure = std::current_exception();
        return 0;
    }
}

sf_count_t SoundFile::read(char* bytes, size_t count)
{
    return guarded(
        [&]
        {
            const auto end = static_cast<uint64_t>(size());
            count = std::min<uint64_t>(count, end - std::min(position, end));
            const auto done =
                position < view.header.size() ? view.header.copy(bytes, count, position) : 0;
            const auto from = view.start + position + done - view.header.size();
            return done == count ? done : done + file.read(from, bytes + done, count - done);
        });
}

sf_count_t SoundFile::write(const void* bytes, size_t count)
{
    return guarded(
        [&]
        {
            file.write(view.start + position, bytes, count);
            return count;
        });
}
} // namespace tailfit
