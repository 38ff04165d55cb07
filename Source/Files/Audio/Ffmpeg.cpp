#include "Files/Audio/Ffmpeg.h"

#if defined(TAILFIT_SHARED_FFMPEG) && defined(__linux__)
#include "Dsp/Error.h"

#include <dlfcn.h>

namespace tailfit
{
void* ffmpegSymbol(const char* name)
{
    // Its codecs and utilities are found through it.
    constexpr auto library = "libavformat.so." AV_STRINGIFY(LIBAVFORMAT_VERSION_MAJOR);
    auto* const handle = dlopen(library, RTLD_LAZY);
    auto* const symbol = handle != nullptr ? dlsym(handle, name) : nullptr;
    if (symbol == nullptr)
        throw Error(std::string("this format needs FFmpeg's ") + library +
                    ", which could not be loaded");
    return symbol;
}
} // namespace tailfit
#endif
