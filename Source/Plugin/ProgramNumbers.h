#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>

// cmake/JuceMends.cmake also compiles this into JUCE's VST3 wrapper.
//
// A VST3 host stores Program as its number over the highest number, which was 32 in version 1. The
// highest is now odd, so no other program is a multiple of 1/32 and those values keep their
// meaning. Only 1 is shared, and so the highest program plays the same room as program 32.

namespace tailfit
{
inline constexpr int highestProgramOfVersion1 = 32;

/** Stored automation of Program depends on this, so it never changes. Factory presets after these
    are in the window's browser alone. */
inline constexpr int numFactoryPrograms = 126;

/** Program 0 changes nothing, and the highest repeats one. */
inline constexpr int numHostPrograms = numFactoryPrograms + 2;

/** Returns the index in factoryRooms() of a program from 1 to the highest. */
constexpr size_t factoryIndexOfProgram(int program)
{
    return static_cast<size_t>(program > numFactoryPrograms ? highestProgramOfVersion1 : program) -
           1;
}

/** Returns the program that a normalised value selects. */
inline int programAt(double value, int numPrograms)
{
    // This allows for a host that stores a float, or six decimals.
    constexpr double tolerance = 1e-6;
    const auto earlier = std::round(value * highestProgramOfVersion1);
    if (std::abs(value - earlier / highestProgramOfVersion1) < tolerance)
        return static_cast<int>(earlier);
    return std::min(numPrograms - 1, static_cast<int>(value * numPrograms));
}
} // namespace tailfit
