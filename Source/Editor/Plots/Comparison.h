#pragma once

#include "Editor/Widgets/Theme.h"
#include "Reverb/Scene.h"

namespace tailfit::ui
{
inline constexpr double lowestPicturedHz = 40, highestPicturedHz = 20000;
inline constexpr float picturedRangeDb = 100;

struct ResponsePicture
{
    juce::Image spectrogram;

    /** Over all frequencies, for each of the image's columns. */
    std::vector<float> levelsDb;
};

/** A room as it was measured and as it is played, on the same scales and equally loud. Levels are
    relative to the loudest moment of the reverberation. */
struct Comparison
{
    double seconds = 1;
    ResponsePicture original, drawn;

    /** If not, the original is the model's own power, with the noise that its fit found. */
    bool isMeasured = false;
    std::optional<float> noiseDb;
};

/** The room must have a model. Too slow for the message thread. */
Comparison compare(const LoadedRoom& room, const Response& drawn, const Progress& progress);
} // namespace tailfit::ui
