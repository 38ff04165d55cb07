#pragma once

#include "Import/LevelTracks.h"
#include "Model/InputKind.h"
#include "Model/Response.h"

namespace tailfit
{
/** The samples that are fitted or analysed, and what they are. */
struct Take
{
    /** Takes the samples as they are, and classifies them. */
    explicit Take(Measurement samples, double secondsIntoFile = 0);

    Measurement measurement;

    /** The time in the file at which the take starts. */
    double startSeconds;
    LevelTracks tracks;
    InputKind kind;
};

/** Finds the response in a recording as people make it. It drops a loopback channel and a build-up
    of DC, picks the best of several claps, cuts away other sounds before and after it, and undoes a
    recorder's gain control, with a finding for each. A trimmed response, an effect, speech and
   music come back as they are. Fitting and analysis both start here, so that they measure the same
   samples. */
Take selectTake(Measurement recording);
} // namespace tailfit
