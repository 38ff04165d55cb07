#pragma once

#include "Editor/Session/Session.h"

namespace tailfit::ui
{
/** A file name for the present response, made from the room's. */
juce::String exportName(const Status& status);

/** Makes and writes a response on the file worker, and posts a message when it is done. */
void saveInBackground(Session& session, const std::filesystem::path& path,
                      std::function<Response()> makeResponse);

/** The same for the present response. */
void exportResponse(Session& session, const std::filesystem::path& path);

/** Writes it at once, under a new name, where it can stay: a host may go on reading a dropped file
    from where it lies. Posts a message and returns nothing if that fails. */
std::optional<juce::File> exportForDragging(Session& session);
juce::File dragExportFolder();
} // namespace tailfit::ui
