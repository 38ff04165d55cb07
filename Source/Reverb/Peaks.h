#pragma once

#include <array>

namespace tailfit
{
/** Largest magnitudes, for the left and the right side. */
struct Peaks
{
    std::array<float, 2> input{}, wet{}, output{};
};
} // namespace tailfit
