#pragma once

#include "Editor/State/ViewModel.h"

namespace tailfit::ui
{
/** Suggests a WAV file name for the current impulse response, based on the room's name. */
juce::String exportName(const Status& status);

/** Calls makeResponse and writes its result on the file worker, then posts a message. A file that a
    room in the scene was read from is not replaced. */
void saveInBackground(ViewModel& viewModel, const std::filesystem::path& path,
                      std::function<Response()> makeResponse, Attribution attribution = {});

/** Saves the current impulse response in the background. */
void exportResponse(ViewModel& viewModel, const std::filesystem::path& path);

/** Writes the current impulse response synchronously for a drag out of the window. Each file gets a
    new name and is kept, because a host may refer to it instead of copying it. On failure, this
    posts a message and returns nothing. */
std::optional<juce::File> exportForDragging(ViewModel& viewModel);

/** Returns the folder that exportForDragging() writes to. */
juce::File dragExportFolder();
} // namespace tailfit::ui
