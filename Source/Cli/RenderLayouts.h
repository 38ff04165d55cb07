#pragma once

#include "Cli/RenderJob.h"

namespace tailfit::cli
{
/** Settles the layouts for one dry file, and adds a line on what was assumed. Throws Error if only
    the user can say what its channels mean. */
Setup renderSetup(const RenderSettings& given, const std::filesystem::path& dryPath,
                  const DryReader& dry, std::vector<std::string>& messages);
} // namespace tailfit::cli
