#pragma once

#include "Catalogue/Entry.h"
#include "Session/Jobs.h"

namespace tailfit
{
/** Reads a preset or fits a response, for the fitter thread or for looking ahead. Returns nothing
    for a file that an earlier one of its set stands for. Throws Error if it cannot be used, which
    includes a recording of speech or music. */
std::optional<JobResult> loadedEntry(const Entry& entry, const ImportOptions& options,
                                     const Progress& progress,
                                     const std::function<void(LoadedRoom)>& onModelled);
} // namespace tailfit
