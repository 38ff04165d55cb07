#pragma once

#include "Dsp/Progress.h"
#include "Fit/Fade.h"
#include "Model/Response.h"
#include "Model/Sound.h"

namespace tailfit
{
enum class EarlyPart
{
    measured,
    modelled
};

/** What an estimator makes of a response. */
struct ModelFit
{
    Modelled sound;
    Findings findings;

    /** A fade-out of the file, which the model does not have. */
    std::optional<FileFade> fade = {};
};

/** Fits slopes, envelopes, coherence and the early part by subband EM. Throws Error if the response
    holds no decay at all. */
ModelFit fitSubband(const Response& response, EarlyPart early, const Progress& progress = {});
} // namespace tailfit
