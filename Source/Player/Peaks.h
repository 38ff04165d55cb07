#pragma once

#include <array>

namespace tailfit
{
/** Peak sample magnitudes for the meters. Each pair is left, then right. */
struct Peaks
{
    std::array<float, 2> input{}, wet{}, output{};

    /** The most that Ducking turned the reverb down. */
    float duckedDb = 0;
};
} // namespace tailfit
