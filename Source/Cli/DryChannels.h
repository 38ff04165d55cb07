#pragma once

#include "Cli/RenderSettings.h"

#include <filesystem>

namespace tailfit::cli
{
/** Returns the one or two channels of a take that are to be played, as TakeFile counts them, or
    none for the whole of its main track. Adds a line on what was assumed. Throws Error if only the
    user can choose. */
std::vector<size_t> chooseDryChannels(const RenderSettings& given,
                                      const std::filesystem::path& path,
                                      std::vector<std::string>& messages);

/** Whether a file's first channel is a sum of the others, as a recorder's mix is. */
bool startsWithMix(const std::filesystem::path& path);

/** Whether a mono file is the LFE of a split stem, by its mask or its name. */
bool isLfeLeg(const std::filesystem::path& path, uint32_t channelMask);

/** Whether a name ends in a speaker that only surround has, as "dx.Ls.wav" does. */
bool isNamedAsSurroundLeg(const std::filesystem::path& path);
} // namespace tailfit::cli
