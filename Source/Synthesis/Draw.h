#pragma once

#include "Dsp/Progress.h"
#include "Model/Response.h"
#include "Model/RoomModel.h"

#include <cstdint>

namespace tailfit
{
struct DrawOptions
{
    uint64_t seed = 1;

    /** 0 for the model's own rate. Gain below both Nyquist limits is the same at every rate. */
    double sampleRate = 0;

    /** A conditioned draw is corrected until it measures as the model says, so that seeds differ
        in fine structure only. An unconditioned one is a plain sample of the random process. */
    bool conditioned = true;
};

/** A new response with the model's channels and level, the direct sound included and the onset at
    leadSeconds. One seed gives the same noise at any length, so draws of an edited model are
    correlated with draws of the original. */
Response draw(const RoomModel& room, const DrawOptions& options = {},
              const Progress& progress = {});
} // namespace tailfit
