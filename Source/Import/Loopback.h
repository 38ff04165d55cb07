#pragma once

#include "Dsp/Signal.h"

#include <optional>

namespace tailfit
{
/** Finds the channel that recorded the interface's own output as a timing reference. It is the only
    one with a single pulse and no decay, and no microphone hears the sound before it does. */
std::optional<size_t> findLoopbackChannel(const Signal& response);
} // namespace tailfit
