#pragma once

#include "Files/Audio/ReadMeasurement.h"
#include "Import/ImportRoom.h"

namespace tailfit::cli
{
struct FitSettings
{
    ReadOptions reading;
    ImportOptions fitting;
    bool raw = false;
    RoomInfo labels;
};

/** The paths for fitting one response. */
struct FitJob
{
    std::filesystem::path input, preset;

    /** The HTML report. Empty if none is wanted. */
    std::filesystem::path report = {};
};

struct FitResult
{
    Room room;

    /** Aknin and Badeau's parameters. Set only with --raw. */
    std::optional<ExactEstimate> exact = {};
    double exactSampleRate = 0;
};

/** Reads the response, fits it, and writes the report and the preset. It prints nothing, and may
 * run on any thread. */
FitResult runFitJob(const FitJob& job, const FitSettings& settings, const Progress& progress);
} // namespace tailfit::cli
