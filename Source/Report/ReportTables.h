#pragma once

#include "Analysis/RoomAcoustics.h"
#include "Model/Fidelity.h"

#include <span>

namespace tailfit
{
/** Formats a number, or returns a dash for a value that could not be measured. */
std::string reportNumber(std::optional<double> value, int decimals);

/** HTML tables with a column for each band. */
std::string isoTable(std::span<const BandAcoustics> bands);
std::string iaccTable(std::span<const BandIacc> bands);
std::string fidelityTable(std::span<const BandFidelity> bands);
} // namespace tailfit
