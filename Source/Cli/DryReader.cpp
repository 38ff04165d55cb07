#include "Cli/DryReader.h"

#include <algorithm>

namespace tailfit::cli
{
DryReader::DryReader(const std::filesystem::path& path, const std::vector<size_t>& channels)
{
    if (channels.empty())
    {
        header = whole.emplace(path).info();
        return;
    }

    const TakeFile take(path);
    const auto track = AudioReader(path, take.channels[channels.front()].track).info();
    header = {track.sampleRate, channels.size(), track.numSamples};
    header.cameraTime = track.cameraTime;
    chosen.emplace(take, channels);
}

size_t DryReader::read(Signal& block, size_t mostSamples)
{
    if (whole)
        return whole->read(block, mostSamples);

    block = {header.sampleRate, {}};
    size_t count = 0;
    for (auto& part : chosen->readUntil(chosen->seconds() +
                                        static_cast<double>(mostSamples) / header.sampleRate))
    {
        count = std::max(count, part.numSamples());
        block.channels.push_back(std::move(part.channels.front()));
    }

    // One track of a pair may end before the other.
    for (auto& channel : block.channels)
        channel.resize(count);
    return count;
}
} // namespace tailfit::cli
