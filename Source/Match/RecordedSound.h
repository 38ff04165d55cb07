#pragma once

#include "Dsp/Signal.h"
#include "Model/Finding.h"

#include <filesystem>
#include <functional>
#include <limits>
#include <memory>
#include <mutex>
#include <string>

namespace tailfit
{
struct TimeRange
{
    double startSeconds = 0, endSeconds = std::numeric_limits<double>::infinity();
};

/** Audio that is read from its start, a block at a time, as often as needed. It is mono or stereo:
    of more channels, only the first is used. */
class RecordedSound
{
public:
    /** Throws Error if the file cannot be opened. */
    explicit RecordedSound(const std::filesystem::path& file, TimeRange part = {});
    RecordedSound(Signal audio, std::string nameToShow);

    /** Takes a block and the fraction read so far, and returns false if it wants no more. */
    using Reader = std::function<bool(const Signal& block, double fraction)>;

    /** Throws Error if the file is damaged, or ends before the range starts. */
    void stream(const Reader& reader) const;

    /** Returns the start of the audio, up to a length. */
    Signal read(double longestSeconds) const;

    /** Says what the latest reading found to be missing from the file. */
    Findings findings() const;

    std::string name;
    double sampleRate = 0;
    size_t numFileChannels = 0;

private:
    /** Several threads may read one recording. */
    struct SharedFindings
    {
        std::mutex mutex;
        Findings findings;
    };

    std::shared_ptr<SharedFindings> found = std::make_shared<SharedFindings>();
    std::filesystem::path path;
    TimeRange range;
    std::shared_ptr<const Signal> signal;
};

/** Appends a block's samples to a signal, which takes the block's format if it is empty. */
void appendBlock(Signal& signal, const Signal& block);

/** Returns the samples from first to before end, which must lie within the signal. */
Signal excerptOf(const Signal& signal, size_t first, size_t end);
} // namespace tailfit
