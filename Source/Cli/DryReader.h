#pragma once

#include "Files/Audio/TakeFile.h"

namespace tailfit::cli
{
/** Streams the audio that is to be played: a file's main track, or some channels of a take. */
class DryReader
{
public:
    /** The channels are as TakeFile counts them. With none, it reads the main track. */
    DryReader(const std::filesystem::path& path, const std::vector<size_t>& channels);

    bool isWholeTrack() const { return whole.has_value(); }

    // These are as AudioReader's.
    const AudioInfo& info() const { return header; }
    size_t read(Signal& block, size_t mostSamples);
    Findings findings() const { return whole ? whole->findings() : chosen->findings(); }

private:
    std::optional<AudioReader> whole;
    std::optional<TakeReader> chosen;
    AudioInfo header;
};
} // namespace tailfit::cli
