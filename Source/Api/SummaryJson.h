#pragma once

#include "Files/Preset/JsonWriter.h"
#include "Model/Room.h"

namespace tailfit
{
/** The nominal centres of the octaves that summaries show. */
inline constexpr std::array<double, 8> summaryOctavesHz{63, 125, 250, 500, 1000, 2000, 4000, 8000};

/** An octave's T30 as the fit's report measured it in a draw, or else as the model's bands give it.
    Empty above the model's bandwidth, or where it is silent. */
std::optional<double> modelT30Seconds(const Room& room, double hz);

double secondsWhenDrawn(const Room& room);

/** The summary as a JSON object, to which a command may add members. */
Json roomSummaryJson(const Room& room);
} // namespace tailfit
