#pragma once

#include <array>

namespace tailfit
{
/** Peak sample magnitudes for the meters. Each pair is left, then right. */
struct Peaks
{
    std::array<float, 2> input{}, wet{}, output{};
};
} // namespace tailfit
