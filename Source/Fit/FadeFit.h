#pragma once

#include "Fit/Fade.h"

#include <optional>

namespace tailfit
{
struct FadeSearch
{
    /** The fade-out, if there is one that can be told from the room's own decay. */
    std::optional<FileFade> fade = {};

    /** Without one, whether the response ends as a long fade would make it. */
    bool isSuspected = false;
};

/** The response has no padding or offset. docs/internals/model.md has the method. */
FadeSearch fitFade(const Signal& response, size_t onset);
} // namespace tailfit
