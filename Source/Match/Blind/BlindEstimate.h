#pragma once

#include "Dsp/Progress.h"
#include "Match/MatchBands.h"
#include "Match/RecordedSound.h"
#include "Model/RoomEstimate.h"

#include <optional>

namespace tailfit
{
/** A recording must hold this much sound. */
inline constexpr double shortestMatchSeconds = 2;

struct BlindEstimate
{
    /** It has numMatchBands bands. */
    RoomEstimate room;

    /** The coherence of the reverberation in each band, if the recording is truly stereo. */
    std::optional<std::array<double, numMatchBands>> coherence;

    /** The length of the segments that were used. */
    double seconds = 0;

    /** The probability that the sound has no room around it. */
    double dryness = 0;

    /** True if the segments disagree by far more than their errors explain. */
    bool roomChanges = false;

    /** True if an expander, a gate or noise reduction seems to have cut the tails. The estimate
        allows for that, and its ranges are wide. */
    bool isTreated = false;
};

/** Streams a recording through the regressor, in segments, and pools their estimates. Throws Error
    if it is silent, too short or steady. */
BlindEstimate estimateBlindly(const RecordedSound& recording, const Progress& progress = {});

/** Returns an estimate's bands at any frequency. Above and below them it holds their last values,
    but for the absorption of air. */
BandEstimate estimateAt(const RoomEstimate& estimate, double hz);
} // namespace tailfit
