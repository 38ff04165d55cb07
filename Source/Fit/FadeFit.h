#pragma once

#include "Fit/Fade.h"

#include <optional>

namespace tailfit
{
/** Returns the fade-out at the end of a response, if it has one that can be told from the room's
    own decay. The response has no padding or offset. docs/internals/model.md has the method. */
std::optional<FileFade> fitFade(const Signal& response, size_t onset);
} // namespace tailfit
