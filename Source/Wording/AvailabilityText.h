#pragma once

#include "Playback/Availability.h"
#include "Wording/Audience.h"

namespace tailfit
{
/** Returns sentences that say why a control has no effect, and what would give it one. */
std::string describe(Availability availability, Audience audience);
} // namespace tailfit
