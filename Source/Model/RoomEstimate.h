#pragma once

#include <vector>

namespace tailfit
{
/** A value with a range that holds the truth estimateConfidence of the time. */
struct Interval
{
    double value = 0, low = 0, high = 0;
};

inline constexpr double estimateConfidence = 0.8;

/** What a recording says about its room in one band. */
struct BandEstimate
{
    double hz = 0;
    Interval t30Seconds, c50Db, directRatioDb;

    /** If false, the recording has too little sound here, and the values continue those of the
        other bands. */
    bool isExcited = true;
};

/** The evidence behind a room that was matched blindly.  */
struct RoomEstimate
{
    /** In order of frequency. */
    std::vector<BandEstimate> bands;

    /** The recording's mean power in each octave from octave 0, without its noise. */
    std::vector<double> recordingDb;
};
} // namespace tailfit
