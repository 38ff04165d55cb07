#pragma once

#include "Files/Audio/TakeFile.h"
#include "Files/Limits.h"
#include "Match/Channels/ChannelSurvey.h"

#include <functional>
#include <mutex>

namespace tailfit
{
/** Which part of a file to use. */
struct TakeSelection
{
    TimeRange range = {};

    /** A number, a name or a pair, as for TakeFile::findChannels(). If it is empty, the wanted
        microphone is found by its sound. */
    std::string channel = {};
    Microphone wanted = Microphone::room;
};

/** One channel of a take, or a stereo pair, which is read from its start, a block at a time, as
    often as needed.

        const RecordedSound boom("poly.wav");
        const auto lavalier = boom.dryTake("poly.wav");
*/
class RecordedSound
{
public:
    /** Finds the range and chooses the channel. Throws Error, naming the file, if it cannot be
        opened or lacks what is selected. */
    explicit RecordedSound(const std::filesystem::path& path, TakeSelection selectionToUse = {},
                           const Progress& progress = {});

    /** Chooses among the channels in the same way. With no microphone, it keeps one or two channels
        as they are. */
    RecordedSound(Signal audio, std::string nameToShow,
                  std::optional<Microphone> wanted = Microphone::room);

    /** Opens the closest microphone of a file, or the given channel. If the file is this one, or
        starts at the same timecode, it gets the same range. This sound's own channels are never
        chosen. */
    RecordedSound dryTake(const std::filesystem::path& path, std::string channel = {},
                          const Progress& progress = {}) const;

    /** Takes a block and the fraction read so far, and returns false if it wants no more. */
    using Reader = std::function<bool(const Signal& block, double fraction)>;

    /** Throws Error if the file is damaged, or ends before the range starts. */
    void stream(const Reader& reader) const;

    /** Returns the start of the audio, up to a length, resampled if its rate exceeds a limit. */
    Signal read(double longestSeconds, double highestRate = limits::highestSampleRate) const;

    /** Says what the latest reading found to be missing from the file, and which channel is
        used. */
    Findings findings() const;

    std::string name;
    double sampleRate = 0;

    /** This is empty for sound that was never a file. */
    std::optional<TakeFile> file;
    TakeSelection selection;

    /** What the selection came to. Channels count from 0. */
    std::vector<size_t> channels;
    TimeSpan span;

private:
    RecordedSound(TakeFile take, TakeSelection selectionToUse, const std::vector<size_t>& taken,
                  const Progress& progress);

    std::vector<size_t> chooseFileChannels(const std::vector<size_t>& taken,
                                           const Progress& progress) const;
    void streamFile(const Reader& reader) const;

    /** Several threads may read one recording. */
    struct SharedFindings
    {
        std::mutex mutex;
        Findings findings;
    };

    std::shared_ptr<SharedFindings> found = std::make_shared<SharedFindings>();
    std::optional<Finding> channelNote;
    std::shared_ptr<const Signal> signal;
};

/** Appends a block's samples to a signal, which takes the block's format if it is empty. */
void appendBlock(Signal& signal, const Signal& block);

/** Returns the samples from first to before end, which must lie within the signal. */
Signal excerptOf(const Signal& signal, size_t first, size_t end);
} // namespace tailfit
