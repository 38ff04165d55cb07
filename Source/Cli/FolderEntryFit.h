#pragma once

#include "Cli/FitJob.h"
#include "Cli/FolderPlan.h"
#include "Cli/FolderSummary.h"

namespace tailfit::cli
{
/** What all the fits of one run share. */
struct FolderContext
{
    /** The job's three paths are folders. */
    const FitJob& folders;
    const FitSettings& settings;
    const FolderPlan& plan;
    const SummaryPlace& summary;
    bool force = false;
};

/** Fits one response of a folder, unless its preset was made from the same samples with the same
    options. A preset that is fitted again keeps the user's edits. One that came from something else
    stays, and the new one takes a numbered name. Fills in the summary, or throws Error. */
FolderOutcome::Status fitFolderEntry(const FolderContext& context, const PlannedItem& fit,
                                     FitSummary& summary, const Progress& progress);
} // namespace tailfit::cli
