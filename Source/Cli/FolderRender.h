#pragma once

#include "Cli/RenderJob.h"

namespace tailfit::cli
{
/** Renders every file under a folder to the same place under the output's path, with one gain for
    all. Throws Error at the end if any
    file failed. */
void renderFolder(const std::filesystem::path& input, const AudioOutput& output,
                  const RenderSettings& settings, size_t numThreads);
} // namespace tailfit::cli
