#pragma once

#include "Cli/Table.h"
#include "Files/Preset/JsonWriter.h"
#include "Model/Room.h"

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

std::string summaryCsv(std::span<const FitOutcome> outcomes);
Json summaryJson(std::span<const FitOutcome> outcomes);
} // namespace tailfit::cli
