#include "Editor/State/Export.h"

#include "Editor/Widgets/FileDialog.h"
#include "Files/Audio/AudioWriter.h"
#include "Files/Preset/UserPresets.h"
#include "Files/Text.h"

namespace tailfit::ui
{
juce::String exportName(const Status& status)
{
    const auto name = status.main.room ? fromUtf8(status.main.room->info.name) : "";
    return juce::File::createLegalFileName((name + " Tailfit").trim()) + ".wav";
}

void saveInBackground(ViewModel& viewModel, const std::filesystem::path& path,
                      std::function<Response()> makeResponse)
{
    viewModel.fileWorker().runToEnd(
        [&session = viewModel.session(), path, make = std::move(makeResponse)](const Progress&)
        {
            writeAudio(path, make());
            session.post(Message::Kind::note, "Saved as " + inQuotes(path) + ".");
            return Worker::Completion();
        });
}

void exportResponse(ViewModel& viewModel, const std::filesystem::path& path)
{
    saveInBackground(viewModel, path,
                     [&session = viewModel.session()] { return session.exportedResponse(); });
}

juce::File dragExportFolder()
{
    return toFile(userPresetFolder() / "Exports");
}

std::optional<juce::File> exportForDragging(ViewModel& viewModel)
{
    try
    {
        const auto folder = dragExportFolder();
        folder.createDirectory(); // If this fails, writeAudio() reports the cause.
        const auto file =
            folder.getChildFile(exportName(viewModel.status())).getNonexistentSibling();
        writeAudio(toPath(file), viewModel.session().exportedResponse());
        return file;
    }
    catch (const std::exception& error)
    {
        errorReporterFor(viewModel.session())(error.what());
        return std::nullopt;
    }
}
} // namespace tailfit::ui
