#pragma once

#include "Cli/FolderRun.h"
#include "Cli/Table.h"
#include "Files/Preset/JsonWriter.h"
#include "Model/Room.h"

#include <filesystem>
#include <set>
#include <span>

namespace tailfit::cli
{
/** What the summary says of one fit. It does not hold the room, to save memory. */
struct FitSummary
{
    /** Relative to the output folder. */
    std::string preset;

    /** The fit's warnings and notes. */
    std::string message;

    Row roomCells;
    Json roomJson = Json::null();

    /** Fills in the message, the cells and the JSON from the fitted room. */
    void summarise(const Room& room);
};

inline constexpr std::string_view summaryFileName = "summary.csv";

/** Where the summary of a folder of presets goes, and what those of earlier runs list. */
struct SummaryPlace
{
    /** summary.csv, unless that holds anything that a fit did not write. Then it is the first of
        "summary (2).csv" and so on that does not. */
    std::filesystem::path path;

    std::set<std::string> listedPresets = {};
};

SummaryPlace findSummaryPlace(const std::filesystem::path& folder);

/** There is one fit for each of the run's outcomes. */
std::string summaryCsv(const FolderRun& run, std::span<const FitSummary> fits);
Json summaryJson(const FolderRun& run, std::span<const FitSummary> fits);
} // namespace tailfit::cli
