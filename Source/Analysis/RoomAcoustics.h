#pragma once

#include "Dsp/Progress.h"
#include "Dsp/Signal.h"

#include <optional>

namespace tailfit
{
/** A curve of level against time after the onset. */
struct LevelCurve
{
    double stepSeconds = 0;
    std::vector<float> levelsDb;
};

/** ISO 3382-1 values in one band of one channel. One that the file cannot support is empty. */
struct BandAcoustics
{
    /** The nominal centre (63, not 62.5). 0 for the unfiltered response. */
    double hz = 0;

    std::optional<double> edtSeconds, t20Seconds, t30Seconds;
    std::optional<double> c50Db, c80Db;

    /** From 0 to 1. */
    std::optional<double> d50;
    std::optional<double> centreSeconds;

    /** The first 2.5 ms against the rest. */
    std::optional<double> directToReverberantDb;

    /** The band's mean gain. It is the only value that follows the file's scale. */
    std::optional<double> levelDb;

    /** From the peak down to the noise, and the time at which the decay meets it. */
    std::optional<double> rangeDb, noiseSeconds;

    /** Schroeder's curve from 0 dB down to the noise, in at most about 500 points. */
    LevelCurve decay;
};

struct ChannelAcoustics
{
    /** From the start of the file. */
    double onsetSeconds = 0;

    BandAcoustics broadband;
    std::vector<BandAcoustics> octaves, thirds;

    /** Kelly and Boland's estimate from the roots of the response. */
    std::optional<double> rootT60Seconds;

    /** When the echo density first reaches that of Gaussian noise. */
    std::optional<double> mixingSeconds;
};

/** Interaural cross-correlation: the first 80 ms, the rest, and both. */
struct BandIacc
{
    double hz = 0;
    std::optional<double> early, late, whole;
};

struct RoomAcoustics
{
    std::vector<ChannelAcoustics> channels;

    /** Only for a response of two channels. */
    BandIacc broadbandIacc;
    std::vector<BandIacc> octaveIacc, thirdIacc;
};

/** Leave out what is not needed: octaves alone take a small part of the time. */
struct AnalysisOptions
{
    bool thirds = true;
    bool iacc = true;
    bool roots = true;
};

/** Takes any finite signal. A silent channel gets its bands, with every value empty. */
RoomAcoustics analyseResponse(const Signal& response, const AnalysisOptions& options = {},
                              const Progress& progress = {});

/** Level against time from the start sample, noise included, as mean squares in decibels. */
LevelCurve levelCurve(const Signal& signal, size_t start, double stepSeconds);
} // namespace tailfit
