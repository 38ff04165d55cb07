#include "Files/Audio/ChannelLevels.h"

#include "Dsp/Maths.h"

#include <algorithm>

namespace tailfit
{
namespace
{
/** Two first-order high-passes at this corner take 22 dB from the 120 Hz at which an LFE ends. */
constexpr double trebleCornerHz = 400;

/** A channel holds only bass if its share of treble is this far below the brightest channel's. */
constexpr double bassOnlyShareDb = -15;

/** Against the brightest channel, less treble counts as none, and less energy as silence. */
constexpr double absentTrebleDb = -25, silentChannelDb = -50;
} // namespace

void ChannelLevels::add(const Signal& block)
{
    const auto step = 1 - std::exp(-twoPi * trebleCornerHz / block.sampleRate);
    channels.resize(block.numChannels());
    for (size_t c = 0; c < channels.size(); ++c)
    {
        auto channel = channels[c];
        for (double sample : block.channels[c])
        {
            channel.energy += square(sample);
            for (auto& lowPass : channel.lowPasses)
            {
                lowPass += step * (sample - lowPass) + 1e-100; // The offset avoids denormals.
                sample -= lowPass;
            }
            channel.treble += square(sample);
        }
        channels[c] = channel;
    }
}

double ChannelLevels::energyOf(size_t first, size_t end) const
{
    double sum = 0;
    for (auto c = first; c < end; ++c)
        sum += channels[c].energy;
    return sum;
}

const ChannelLevels::Channel& ChannelLevels::brightest() const
{
    return *std::ranges::max_element(channels, {}, &Channel::treble);
}

bool ChannelLevels::holdsOnlyBass(size_t channel) const
{
    const auto &own = channels[channel], &other = brightest();
    return own.energy > dbToPower(silentChannelDb) * other.energy &&
           own.treble * other.energy < dbToPower(bassOnlyShareDb) * other.treble * own.energy;
}

bool ChannelLevels::hasTreble(size_t channel) const
{
    return channels[channel].treble > dbToPower(absentTrebleDb) * brightest().treble &&
           !holdsOnlyBass(channel);
}

bool ChannelLevels::contradicts(const Layout& layout) const
{
    const auto lfe = channelWith(SpeakerRole::lfe, layout);
    return lfe && hasTreble(*lfe) && holdsOnlyBass(channels.size() - 1);
}

std::optional<Layout> filmOrderWith(size_t numChannels)
{
    for (const auto& row : layoutTable())
        if (numChannelsOf(row.layout) == numChannels &&
            channelWith(SpeakerRole::lfe, row.layout) == numChannels - 1)
            return row.layout;
    return std::nullopt;
}
} // namespace tailfit
