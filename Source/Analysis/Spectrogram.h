#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace tailfit
{
struct SpectrogramGrid
{
    /** Equal spans of time from the first sample. 0 seconds means the whole signal. */
    size_t numColumns = 400;
    double seconds = 0;

    /** Equal spans of log frequency. */
    size_t numRows = 128;
    double lowestHz = 30, highestHz = 20000;
};

/** Level against time and log frequency. Levels are squared gain per second, as a Slope's power
    is, so they do not depend on the sample rate or on the grid. */
struct Spectrogram
{
    /** The level of silence, and of rows above half the sample rate. */
    static constexpr float silenceDb = -300;

    /** As asked for, with seconds filled in. */
    SpectrogramGrid grid;

    /** Row by row, from the lowest frequency. */
    std::vector<float> levelsDb;
    float peakDb = silenceDb;

    float at(size_t row, size_t column) const { return levelsDb[row * grid.numColumns + column]; }
    double rowHz(size_t row) const;
};

/** Takes about 10 ms for each second of signal at the default size. */
Spectrogram computeSpectrogram(std::span<const float> samples, double sampleRate,
                               const SpectrogramGrid& grid = {});
} // namespace tailfit
