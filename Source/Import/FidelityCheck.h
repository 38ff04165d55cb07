#pragma once

#include "Analysis/Faults.h"
#include "Dsp/Progress.h"
#include "Fit/Fade.h"
#include "Model/Room.h"

namespace tailfit
{
/** How a draw of a model compares with the measurement that it was fitted to. */
struct ModelCheck
{
    Fidelity fidelity;
    Findings findings = {};

    /** It has the lowest rate that holds all audible bands. */
    Signal drawn = {};

    /** The score of the octaves that could be compared. In the fidelity's, the others are
        misses. */
    double comparedScore = 1;
};

/** The draw is compared with the file as it was before the fade that the fit found, if any. */
ModelCheck checkModel(const Modelled& room, const Signal& file,
                      const std::optional<FileFade>& fade = {}, const Progress& progress = {});

/** Returns a fault if the room has a decay that neither the file nor its other octaves support. */
std::vector<Fault> findImplausibleLengths(const RoomModel& room, double fileSeconds);

/** Lowers the score for each fault, and adds a finding on the worst of each kind. */
void addFaults(ModelCheck& check, std::span<const Fault> faults);
} // namespace tailfit
