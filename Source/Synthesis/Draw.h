#pragma once

/* The Synthesis layer turns a room model into impulse responses. A draw is one realisation of the
   model's random process, and each seed gives a different one.

       const Response first = draw(room);
       const Response second = draw(room, {.seed = 2, .sampleRate = 96000});
*/

#include "Dsp/Progress.h"
#include "Model/DecayCurve.h"
#include "Model/Response.h"
#include "Model/Sound.h"

#include <cstdint>

namespace tailfit
{
struct DrawOptions
{
    uint64_t seed = 1;

    /** A value of 0 selects the model's own rate. The frequency response below both Nyquist
        frequencies is the same at every rate. */
    double sampleRate = 0;

    /** A conditioned draw is corrected until its energies and coherence match the model, so that
        seeds differ only in fine structure. An unconditioned draw is a plain sample of the random
        process. */
    bool conditioned = true;

    /** The draw ends here, however loud it still is. */
    double longestSeconds = longestResponseSeconds;
};

/** Returns a response with the model's channels and level, including the direct sound, with its
    onset at leadSeconds. A seed gives the same noise at any length, so draws of an edited model are
    correlated with draws of the original. */
Response draw(const RoomModel& room, const DrawOptions& options = {},
              const Progress& progress = {});

/** The same, starting with the early samples. The pre-delay is left to playback. */
Response draw(const Modelled& room, const DrawOptions& options = {}, const Progress& progress = {});
} // namespace tailfit
