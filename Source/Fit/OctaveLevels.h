#pragma once

#include "Dsp/Signal.h"

#include <vector>

namespace tailfit
{
/** The levels of a response's octaves in common cells of time, which narrow towards the file's end,
    where a fade changes fastest. */
struct OctaveLevels
{
    struct Octave
    {
        /** The log of each cell's mean power, and its precision. The last cells are missing
            where the octave's filter is too slow for them. */
        std::vector<double> levels, precisions;

        /** Returns the tightest falling curve above the levels. */
        std::vector<double> fallingLevels() const;
    };

    /** One more than there are cells, in seconds from the onset. */
    std::vector<double> edges;
    std::vector<Octave> octaves;

    double centreOf(size_t cell) const { return (edges[cell] + edges[cell + 1]) / 2; }
    size_t numCells() const { return edges.size() - 1; }
};

/** Returns no octaves if too little follows the onset. */
OctaveLevels octaveLevelsOf(const Signal& signal, size_t onset);
} // namespace tailfit
