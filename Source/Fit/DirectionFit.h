#pragma once

#include "Model/SoundField.h"

#include <span>

namespace tailfit
{
/** How many of a DirectionFunction's terms B-format resolves. */
inline constexpr size_t numResolvedTerms = 9;

/** The directional statistics of B-format in one cell of time and frequency. */
struct DirectionCell
{
    double seconds = 0;

    /** How many independent samples it stands for. */
    double weight = 0;

    /** The mean of each term of termsAt(), over the power that arrives. */
    std::array<double, numResolvedTerms> moments{};
};

/** The level and decay by direction that are most likely to give the cells. A prior keeps the field
    diffuse where they hold few samples. */
DirectionalDecay fitDirections(std::span<const DirectionCell> cells, double spanSeconds);
} // namespace tailfit
