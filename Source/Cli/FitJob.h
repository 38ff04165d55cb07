#pragma once

#include "Api/Handles.h"

namespace tailfit::cli
{
struct FitSettings
{
    ReadOptions reading;
    api::FitOptions fitting;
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
    api::Sound response;
    api::Room fitted;

    const Room& room() const { return fitted.impl->preset.room; }
};

// These print nothing, and may run on any thread.

/** Fits what was read from the input, whose path is put into any Error. Labels are not applied. */
FitResult fitResponse(Measurement file, const std::filesystem::path& input,
                      const FitSettings& settings, const Progress& progress);

/** Writes the job's report, if it has one, and its preset. If the preset was read from a text,
 * giving that saves writing and checking it again. */
void saveFit(const FitJob& job, const api::Sound& response, const FitSettings& settings,
             const Preset& preset, const Progress& progress, const std::string& storedText = {});

/** How much of a job's progress is its fit. The rest is saveFit(). */
double fitShareOf(const FitJob& job);
} // namespace tailfit::cli
