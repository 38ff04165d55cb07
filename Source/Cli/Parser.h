#pragma once

#include "Cli/Command.h"

#include <span>

namespace tailfit::cli
{
/** Fills in the settings of the command that the words name, and returns it. Null if they asked for
    help or the version, which is then printed. Throws UsageError. */
Command* parseCommandLine(std::vector<std::string> words,
                          std::span<const std::unique_ptr<Command>> commands);
} // namespace tailfit::cli
