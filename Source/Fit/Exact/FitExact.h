#pragma once

/* The exact method fits Aknin and Badeau's (2021) time-domain model by expectation-maximisation.

       const ModelFit fit = fitExact(response, early);

       // The paper's estimator can also be used alone.
       const auto estimate = estimateExact(samples);
       const auto t60Seconds = estimate.model.t60Seconds(1000, sampleRate);
*/

#include "Fit/Exact/ExactModel.h"
#include "Fit/Subband/FitSubband.h"

namespace tailfit
{
/** Fits a room in which each band has the single T60 of Aknin and Badeau's model (eq. 4). The model
    is fitted to each octave at its own sample rate, which keeps long responses affordable and
    resolves the bass. Each band's energy, its first 100 ms or 10 dB of decay, and the coherence
    come from fitSubband(). So does any band in which the model finds no decay. */
ModelFit fitExact(const Response& response, EarlyPart early, const Progress& progress = {});

struct ExactFit
{
    ModelFit fit;

    /** The estimate for the first channel that is not silent, and its sample rate. */
    ExactEstimate estimate;
    double sampleRate = 0;
};

/** Runs the paper's fit unmodified: once per channel, over the whole bandwidth, from the first
    sample and at the file's own rate and scale. Only the start of a long response is used. */
ExactFit fitExactRaw(const Response& response, EarlyPart early, const Progress& progress = {});
} // namespace tailfit
