#pragma once

#include "Api/SummaryJson.h"

namespace tailfit::cli
{
/** A heading, then decay time by octave, with the fit's match where there is one. */
std::string roomSummaryText(const Room& room);
} // namespace tailfit::cli
