#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace tailfit
{
/** A causal Butterworth band-pass from a fourth-order prototype (eight poles), 3 dB down at its
    edges. An upper edge too near half the sample rate is lowered to fit. */
struct FilterBand
{
    double lowHz = 0, highHz = 0;

    static FilterBand octave(double centreHz);
    static FilterBand third(double centreHz);

    double centreHz() const;
    double widthHz() const { return highHz - lowHz; }

    /** The centre as the standards print it: 31.5, 63, 80, 100... For octaves and thirds. */
    double nominalHz() const;

    /** The delay of the filter's energy. */
    double delaySeconds() const;

    /** The T60 of the filter's own ringing. It cannot show a faster decay. */
    double ringSeconds() const;
};

/** Those of the base-two octaves from 31.5 Hz to 16 kHz that the sample rate can hold. */
std::vector<FilterBand> octaveBands(double sampleRate, double fromHz = 0, double toHz = 20000);

/** Likewise, thirds of an octave from 25 Hz to 20 kHz. */
std::vector<FilterBand> thirdOctaveBands(double sampleRate);

std::vector<float> filterBand(std::span<const float> samples, double sampleRate, FilterBand band);

/** The sum of squared samples in each of a row of equal spans of time. */
struct BlockEnergies
{
    double stepSeconds = 0;
    std::vector<double> energies;
};

/** Fine enough for 2.5, 50 and 80 ms to fall on block edges. */
inline constexpr double analysisStepSeconds = 0.0005;

/** Unfiltered energies from the start sample on. The last block may be incomplete. */
BlockEnergies blockEnergies(std::span<const float> samples, double sampleRate, size_t start,
                            double stepSeconds = analysisStepSeconds);

/** The same through each filter, eight filters at a time. Samples before the start run the
    filters in, but are not counted. */
std::vector<BlockEnergies> bandEnergies(std::span<const float> samples, double sampleRate,
                                        size_t start, std::span<const FilterBand> bands,
                                        double stepSeconds = analysisStepSeconds);
} // namespace tailfit
