#pragma once

#include "Wording/Audience.h"

#include <exception>
#include <string>

namespace tailfit
{
/** Returns the cause of a failure as part of a sentence. For a sound that is no response, it goes
   on to say what to do. */
std::string causeText(const std::exception& failure, Audience audience);
} // namespace tailfit
