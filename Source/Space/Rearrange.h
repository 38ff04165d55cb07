#pragma once

#include "Model/Sound.h"

#include <span>

namespace tailfit
{
/** Says which channel of a room supplies one channel of another layout. */
struct ChannelSource
{
    size_t channel = 0;

    /** The gain is 0 for an LFE channel. */
    double gain = 1;

    /** Channels in the same group keep their measured coherence. Different groups are
        independent. */
    size_t group = 0;

    /** A substitute for a speaker that was not measured gets the tail, but no direct sound or
        reflections. */
    bool isSubstitute = false;
};

/** Returns nothing if the layout cannot be made by selecting channels, as from Ambisonics to
    speakers. */
std::vector<ChannelSource> channelSources(const Layout& from, const Layout& to);

/** Returns the room with the selected channels, which keep everything that was fitted to them. */
Modelled rearrange(Modelled room, const Layout& layout, std::span<const ChannelSource> sources);
} // namespace tailfit
