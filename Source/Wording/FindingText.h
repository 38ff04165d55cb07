#pragma once

/* The Wording layer turns codes into sentences. The layers that find things out cannot include it,
   so no decision can rest on how a sentence is worded.

       for (const auto& sentence : describe(room.findings, Severity::warning, Audience::command))
           printMessage(sentence);
*/

#include "Model/Finding.h"
#include "Wording/Audience.h"

namespace tailfit
{
/** Returns one or more whole sentences. A finding from a damaged file may lack numbers or names,
    which then read as 0 and as empty. */
std::string describe(const Finding& finding, Audience audience);

/** Words those of one severity, in their order. */
std::vector<std::string> describe(const Findings& findings, Severity severity, Audience audience);
} // namespace tailfit
