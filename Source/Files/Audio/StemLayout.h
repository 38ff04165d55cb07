#pragma once

#include "Files/Audio/DetectLayout.h"

namespace tailfit
{
/** Finds the layout of audio that is to be played, from its header, its name and the first minutes
    of its sound. Without other evidence it is the usual layout for the number of channels, if there
    is one and the sound suits it. Throws Error if the file cannot be read. */
DetectedLayout detectStemLayout(const std::filesystem::path& path);
} // namespace tailfit
