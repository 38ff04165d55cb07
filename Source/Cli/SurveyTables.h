#pragma once

#include "Cli/Survey.h"
#include "Files/Preset/JsonWriter.h"
#include "Model/Response.h"

namespace tailfit::cli
{
/** One file of a survey. One that could not be analysed has no values, and its error as the
    message. */
struct SurveyPosition
{
    std::string file, status;
    std::string layout = {}, message = {};
    std::optional<SurveyValues> values = {};
};

SurveyPosition surveyPosition(std::string file, const Measurement& measurement,
                              const RoomAcoustics& acoustics, bool inThirds);

/** A table of the positions at mid frequencies, and one of their statistics by band. */
std::string surveyText(std::span<const SurveyPosition> positions, bool inThirds);

/** A row for each position, and then rows of the mean, the deviation and the count. */
std::string surveyCsv(std::span<const SurveyPosition> positions, bool inThirds);

Json surveyJson(std::span<const SurveyPosition> positions, bool inThirds);
} // namespace tailfit::cli
