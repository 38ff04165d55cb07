#include "Match/RecordedSound.h"

#include "Dsp/Error.h"
#include "Dsp/Maths.h"
#include "Files/Audio/AudioReader.h"
#include "Files/Text.h"

namespace tailfit
{
namespace
{
constexpr size_t recordingBlockSamples = 1 << 14;
} // namespace

RecordedSound::RecordedSound(const std::filesystem::path& file, TimeRange part)
    : name(oneLine(toUtf8(file.stem()))), path(file), range(part)
{
    const AudioReader reader(path);
    sampleRate = reader.info().sampleRate;
    numFileChannels = reader.info().numChannels;
}

RecordedSound::RecordedSound(Signal audio, std::string nameToShow)
    : name(std::move(nameToShow)), sampleRate(audio.sampleRate),
      numFileChannels(audio.numChannels())
{
    audio.channels.resize(numFileChannels == 2 ? 2 : 1);
    signal = std::make_shared<const Signal>(std::move(audio));
}

void RecordedSound::stream(const Reader& reader) const
{
    if (signal)
    {
        const auto length = signal->numSamples();
        for (size_t start = 0; start < length; start += recordingBlockSamples)
            if (!reader(excerptOf(*signal, start, std::min(start + recordingBlockSamples, length)),
                        static_cast<double>(start) / static_cast<double>(length)))
                break;
        return;
    }

    // Positions are counted as doubles, because the range may have no end.
    AudioReader file(path);
    const auto first = std::round(range.startSeconds * sampleRate);
    const auto end = std::round(range.endSeconds * sampleRate);
    const auto expected = std::min(end, static_cast<double>(file.info().numSamples.value_or(0)));
    double position = 0;
    auto wantsMore = true;
    for (Signal block; wantsMore && position < end && file.read(block, recordingBlockSamples) > 0;)
    {
        const auto count = static_cast<double>(block.numSamples());
        const auto from = static_cast<size_t>(std::clamp(first - position, 0.0, count));
        const auto to = static_cast<size_t>(std::min(end - position, count));
        position += count;

        // Blocks before the range are passed on empty, so that the work can be cancelled.
        auto wanted = excerptOf(block, std::min(from, to), to);
        wanted.channels.resize(numFileChannels == 2 ? 2 : 1);
        wantsMore = reader(wanted, position / std::max(expected, position));
    }

    const std::lock_guard lock(found->mutex);
    found->findings = file.findings();
    if (wantsMore && first > 0 && position <= first)
        throw Error("it ends after " + withDecimals(position / sampleRate, 1) +
                    " s, before the time range starts");
}

Findings RecordedSound::findings() const
{
    const std::lock_guard lock(found->mutex);
    return found->findings;
}

Signal RecordedSound::read(double longestSeconds) const
{
    Signal whole{sampleRate, {}};
    const auto most = toSamples(longestSeconds, sampleRate);
    stream(
        [&](const Signal& block, double)
        {
            appendBlock(whole, block);
            return whole.numSamples() < most;
        });
    for (auto& channel : whole.channels)
        channel.resize(std::min(channel.size(), most));
    return whole;
}

void appendBlock(Signal& signal, const Signal& block)
{
    signal.sampleRate = block.sampleRate;
    signal.channels.resize(block.numChannels());
    for (size_t c = 0; c < block.numChannels(); ++c)
        signal.channels[c].insert(signal.channels[c].end(), block.channels[c].begin(),
                                  block.channels[c].end());
}

Signal excerptOf(const Signal& signal, size_t first, size_t end)
{
    Signal excerpt{signal.sampleRate, {}};
    for (const auto& channel : signal.channels)
        excerpt.channels.emplace_back(channel.data() + first, channel.data() + end);
    return excerpt;
}
} // namespace tailfit
