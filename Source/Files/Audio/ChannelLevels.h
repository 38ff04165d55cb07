#pragma once

#include "Dsp/Signal.h"
#include "Model/Layout.h"

namespace tailfit
{
/** The energy of each channel, in all and above the bass. It tells an LFE from other channels. */
class ChannelLevels
{
public:
    ChannelLevels() = default;
    explicit ChannelLevels(const Signal& signal) { add(signal); }

    /** Takes the next block of the same audio. */
    void add(const Signal& block);

    double energyOf(size_t channel) const { return channels[channel].energy; }
    double energyOf(size_t first, size_t end) const;

    /** True if it has sound, and nearly all of that is bass where other channels have treble. */
    bool holdsOnlyBass(size_t channel) const;

    /** False if it holds only bass, or next to nothing. */
    bool hasTreble(size_t channel) const;

    /** True if a layout's LFE has treble, and the last channel holds only bass. */
    bool contradicts(const Layout& layout) const;

private:
    struct Channel
    {
        double energy = 0, treble = 0;
        std::array<double, 2> lowPasses{};
    };

    const Channel& brightest() const;

    std::vector<Channel> channels;
};

/** Returns 5.1 or 7.1 with the LFE last, for six or eight channels. */
std::optional<Layout> filmOrderWith(size_t numChannels);
} // namespace tailfit
