#pragma once

#include "Editor/Widgets/Theme.h"
#include "Session/Scene.h"

namespace tailfit::ui
{
inline constexpr double spectrogramLowHz = 40, spectrogramHighHz = 20000;
inline constexpr float spectrogramRangeDb = 100;

/** The plots of one impulse response. */
struct ResponsePlots
{
    juce::Image spectrogram;

    /** The broadband level for each column of the image. */
    std::vector<float> levelsDb;
};

/** Plots of the measured and the drawn impulse response, on the same axes and matched in
    reverberant energy. Levels are relative to the peak of the reverberation. */
struct Comparison
{
    double seconds = 1;
    ResponsePlots original, drawn;

    /** If this is false, no measurement is loaded, and `original` shows the model's expected power
        plus its fitted noise floor. */
    bool isMeasured = false;

    /** The level of the fitted noise floor, if it lies within the plotted range. */
    std::optional<float> noiseDb;
};

/** Computes the plots. The room must have a model. This is too slow for the message thread. */
Comparison compare(const LoadedRoom& loaded, const Response& drawn, const Progress& progress);
} // namespace tailfit::ui
