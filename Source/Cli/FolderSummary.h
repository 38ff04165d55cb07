#pragma once

#include "Cli/Table.h"
#include "Files/Preset/JsonWriter.h"
#include "Model/Room.h"

#include <filesystem>
#include <set>
#include <span>

namespace tailfit::cli
{
/** The result for one response in a folder. It keeps only a summary of the room, to save memory. */
struct FitOutcome
{
    enum class Status
    {
        pending,
        fitted,
        skipped,
        failed
    };

    /** Relative to the input and the output folder. */
    std::string file, preset = {};
    Status status = Status::pending;

    /** The error, or else the fit's warnings and notes. */
    std::string message = {};

    Row roomCells = {};
    Json roomJson = Json::null();

    /** Fills in the message, the cells and the JSON from the fitted room. */
    void summarise(const Room& room);
};

std::string_view statusName(FitOutcome::Status status);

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

std::string summaryCsv(std::span<const FitOutcome> outcomes);
Json summaryJson(std::span<const FitOutcome> outcomes);
} // namespace tailfit::cli
