#pragma once

#include "Model/RoomModel.h"

#include <cstdint>
#include <string_view>

namespace tailfit
{
// A salt is mixed into every seed, so that no two rooms are made of the same noise. They would
// bloom on the same notes, and comb when they are layered. These never return 0.

/** It rests on a few coarsely rounded times, so that it is nearly always the same on every
    processor, and for the same measurement in another format. */
uint32_t saltOf(const RoomModel& model);
uint32_t saltOf(std::string_view name);
} // namespace tailfit
