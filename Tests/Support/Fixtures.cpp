#include "Support/Fixtures.h"

#include "Dsp/Error.h"
#include "Dsp/Random.h"

#include <algorithm>
#include <cstdlib>
#include <random>
#include <string>

namespace tailfit::test
{
std::filesystem::path sharedFile(const std::filesystem::path& relativePath)
{
    const auto* chosen = std::getenv("TAILFIT_SHARED");
    return std::filesystem::absolute(chosen != nullptr ? chosen : "../shared") / relativePath;
}

std::vector<std::filesystem::path> sharedFilesIn(const std::filesystem::path& relativeFolder)
{
    std::vector<std::filesystem::path> files;
    for (const auto& entry : std::filesystem::directory_iterator(sharedFile(relativeFolder)))
        if (entry.is_regular_file())
            files.push_back(entry.path());
    if (files.empty())
        throw Error("there are no files in " + sharedFile(relativeFolder).string());
    std::sort(files.begin(), files.end());
    return files;
}

Signal whiteNoise(double sampleRate, size_t numChannels, double seconds, uint64_t seed)
{
    auto signal = Signal::silence(sampleRate, numChannels, toSamples(seconds, sampleRate));
    for (size_t c = 0; c < numChannels; ++c)
    {
        Random random(seed, c);
        for (auto& sample : signal.channels[c])
            sample = static_cast<float>(random.gaussian());
    }
    return signal;
}

Signal decayingNoise(double sampleRate, size_t numChannels, double seconds, double t60Seconds,
                     uint64_t seed)
{
    auto signal = whiteNoise(sampleRate, numChannels, seconds, seed);
    const auto dbPerSample = -60 / (t60Seconds * sampleRate);
    for (auto& channel : signal.channels)
        for (size_t n = 0; n < channel.size(); ++n)
            channel[n] *= static_cast<float>(dbToGain(dbPerSample * static_cast<double>(n)));
    return signal;
}

std::filesystem::path longPathInManyScripts()
{
    std::filesystem::path path;
    for (const auto* word : {u8"Église", u8"Зал", u8"教会", u8"قاعة", u8"🎻"})
        path /= word + std::u8string(60, u8'x');
    return path;
}

void setVariable(const char* name, const std::string& value)
{
#ifdef _WIN32
    _putenv_s(name, value.c_str());
#else
    setenv(name, value.c_str(), 1);
#endif
}

TemporaryFolder::TemporaryFolder()
{
    std::random_device device;
    do
        folder = std::filesystem::temp_directory_path() / ("tailfit-" + std::to_string(device()));
    while (!std::filesystem::create_directory(folder));
}

TemporaryFolder::~TemporaryFolder()
{
    std::error_code ignored;
    std::filesystem::remove_all(folder, ignored);
}
} // namespace tailfit::test
