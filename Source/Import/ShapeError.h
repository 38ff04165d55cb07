#pragma once

#include "Dsp/Signal.h"
#include "Import/LevelTracks.h"

namespace tailfit
{
/** How far the level of a played response strays from that of its recording, in 40 ms windows of
    three wide bands. It counts down to 40 dB under the loudest moment and 10 dB over the noise.
    Gaps count too, and so does the silence after an abrupt end, so that a gate that
    reopens is an error. */
struct ShapeError
{
    double rmsDb = 0, worstDb = 0;

    bool isAudible() const;
};

/** The played response's first sample lies at startSeconds in the recording, which may be negative.
    Both rates must be the same, or at least 44.1 kHz. The wanted tracks are the recording's. */
ShapeError shapeErrorOf(const Signal& recorded, LevelTracks wanted, const Signal& played,
                        double startSeconds);
} // namespace tailfit
