#pragma once

#include "Files/Audio/ReadMeasurement.h"
#include "Import/Takes.h"

namespace tailfit::cli
{
/** Reads a file and finds the response in it. The take's findings include the warnings that it may
    be no decay. Throws Error, naming the file, if it cannot be one. */
Take readTakeToAnalyse(const std::filesystem::path& input, const ReadOptions& reading);
} // namespace tailfit::cli
