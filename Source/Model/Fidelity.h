#pragma once

#include <optional>
#include <vector>

namespace tailfit
{
/** Compares what plays with the measurement in one octave. A value is empty if the measurement does
    not determine it. */
struct BandFidelity
{
    double hz = 0;
    std::optional<double> measuredT30Seconds, drawnT30Seconds, measuredEdtSeconds, drawnEdtSeconds;
    std::optional<double> c80ErrorDb, levelErrorDb, rangeDb;
};

/** How closely a room follows its measurement. Users see the score as the fit's "match". */
struct Fidelity
{
    /** The fraction of compared values that agree within one just-noticeable difference, lowered
        for each fault that the room's findings name. */
    std::optional<double> score;
    std::vector<BandFidelity> bands = {};
};
} // namespace tailfit
