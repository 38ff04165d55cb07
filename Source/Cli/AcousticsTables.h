#pragma once

#include "Api/AcousticsJson.h"

namespace tailfit::cli
{
/** A table for each channel, and one of IACC for a pair. */
std::string acousticsText(const Measurement& measurement, const RoomAcoustics& acoustics,
                          bool inThirds);
} // namespace tailfit::cli
