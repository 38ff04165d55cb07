#pragma once

#include "Wording/Audience.h"

#include <exception>
#include <string>

namespace tailfit
{
/** What a sound was to be used for, which decides what can be done instead. */
enum class Purpose
{
    playing,
    analysing
};

/** Returns the cause of a failure as part of a sentence. For a sound that is no response, it goes
    on to say what to do. */
std::string causeText(const std::exception& failure, Audience audience,
                      Purpose purpose = Purpose::playing);
} // namespace tailfit
