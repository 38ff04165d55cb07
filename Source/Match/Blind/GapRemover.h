#pragma once

#include "Dsp/Maths.h"
#include "Match/RecordedSound.h"

namespace tailfit
{
/** Joins the clips of an edited track. The digital silence between them would look like a sound
   that stops with no room and no noise. */
class GapRemover
{
public:
    /** Sound below this level for this long is a gap between edits. A shorter time would also
        remove the short pauses of a clean, dry sound. */
    static constexpr float digitalSilence = 1e-9f;
    static constexpr double shortestEditGapSeconds = 0.25;

    /** The signal must still end with the last shortestEditGapSeconds that were appended. */
    void append(Signal& signal, const Signal& block)
    {
        appendBlock(signal, block);
        const auto gap = toSamples(shortestEditGapSeconds, block.sampleRate);
        auto end = signal.numSamples() - block.numSamples();
        for (size_t n = 0; n < block.numSamples(); ++n)
        {
            const auto level =
                std::abs(block.channels.front()[n]) + std::abs(block.channels.back()[n]);
            numSilent = level < digitalSilence ? numSilent + 1 : 0;
            if (numSilent == gap)
                end -= gap - 1;
            if (numSilent >= gap)
                continue;
            for (size_t c = 0; c < block.numChannels(); ++c)
                signal.channels[c][end] = block.channels[c][n];
            ++end;
        }
        for (auto& channel : signal.channels)
            channel.resize(end);
    }

private:
    size_t numSilent = 0;
};
} // namespace tailfit
