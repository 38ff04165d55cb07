#pragma once

#include "Model/Layout.h"

#include <string>

namespace tailfit
{
/** Returns the layout of the speakers that a file or a host lists, in their order. Sources differ
    in what they call a single pair of surround or of top speakers, and in whether they have a name
    for wide ones, so all such lists give the same layout. Returns nothing unless there are a left
    and a right speaker, whole pairs, and no role twice. */
std::optional<Layout> layoutOfSpeakers(std::vector<SpeakerRole> roles);

/** Reads a name for each channel, such as "L", "Rs", "Left Surround", "W" or "Side". Words that
    all names start with are passed over, as in "DX.L" and "DX.R". */
std::optional<Layout> layoutOfChannelNames(std::span<const std::string> names);

/** Returns names that layoutOfChannelNames() reads as this layout, or none if it has no such. */
std::vector<std::string> channelNamesOf(const Layout& layout);
} // namespace tailfit
