#pragma once

#include "Dsp/Signal.h"

#include <cstdint>
#include <filesystem>

namespace tailfit::test
{
/** A path in the folder of measured rooms and papers. For tests tagged [rooms]. */
std::filesystem::path sharedFile(const std::filesystem::path& relativePath);

/** The files of a folder there, in order of name. Throws Error if there are none, so that a test
    of each cannot pass by testing nothing. */
std::vector<std::filesystem::path> sharedFilesIn(const std::filesystem::path& relativeFolder);

/** Independent Gaussian channels of variance 1. */
Signal whiteNoise(double sampleRate, size_t numChannels, double seconds, uint64_t seed);

/** White noise that falls 60 dB in t60Seconds. */
Signal decayingNoise(double sampleRate, size_t numChannels, double seconds, double t60Seconds,
                     uint64_t seed);

/** A relative path of over 300 characters, in several scripts and with an emoji. */
std::filesystem::path longPathInManyScripts();

/** Sets an environment variable for the rest of the run, on any platform. */
void setVariable(const char* name, const std::string& value);

/** A new, empty folder that is removed with its contents. */
class TemporaryFolder
{
public:
    TemporaryFolder();
    ~TemporaryFolder();
    TemporaryFolder(const TemporaryFolder&) = delete;
    TemporaryFolder& operator=(const TemporaryFolder&) = delete;

    const std::filesystem::path& path() const { return folder; }
    std::filesystem::path operator/(const std::filesystem::path& name) const
    {
        return folder / name;
    }

private:
    std::filesystem::path folder;
};
} // namespace tailfit::test
