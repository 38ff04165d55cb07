#include "Editor/State/Export.h"

#include "Editor/Widgets/FileDialog.h"
#include "Files/Audio/AudioWriter.h"
#include "Files/Audio/PartnerFiles.h"
#include "Files/FileSystem.h"
#include "Files/FolderLock.h"
#include "Files/OutputKind.h"
#include "Files/Preset/UserPresets.h"
#include "Files/Text.h"

namespace tailfit::ui
{
namespace
{
Attribution attributionIn(const Scene& scene)
{
    return scene.main.room ? attributionOf(*scene.main.room, scene.partner.room.get())
                           : Attribution();
}

void checkIsNotSource(const std::filesystem::path& path, const LoadedRoom& loaded)
{
    auto files = loaded.source.files;
    if (files.size() == 1)
        if (auto group = findPartnerFiles(files.front()))
            files = std::move(group->files);
    for (const auto& file : files)
        if (isSameFile(file, path))
            throw Error("cannot write " + inQuotes(path) + ": the room was read from it");
}
} // namespace

juce::String exportName(const Status& status)
{
    const auto name = status.main.room ? fromUtf8(status.main.room->info.name) : "";
    return juce::File::createLegalFileName((name + " Tailfit").trim()) + ".wav";
}

void saveInBackground(ViewModel& viewModel, const std::filesystem::path& path,
                      std::function<Response()> makeResponse, Attribution attribution)
{
    viewModel.fileWorker().runToEnd(
        [&session = viewModel.session(), path, make = std::move(makeResponse),
         tags = std::move(attribution)](const Progress&)
        {
            const auto scene = session.scene();
            checkIsNotSource(path, scene.main);
            checkIsNotSource(path, scene.partner);
            checkOutputKind(path, OutputKind::audio);

            auto text = "Saved as " + inQuotes(path);
            if (const auto gainDb = writeAudio(path, make(), tags); gainDb < 0)
                text += ", turned down by " + withDecimals(-gainDb, 2) + " dB so as not to clip";
            session.post(Message::Kind::note, text + ".");
            return Worker::Completion();
        });
}

void exportResponse(ViewModel& viewModel, const std::filesystem::path& path)
{
    saveInBackground(
        viewModel, path, [&session = viewModel.session()] { return session.exportedResponse(); },
        attributionIn(viewModel.session().scene()));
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
        const auto response = viewModel.session().exportedResponse();

        // Another instance could otherwise choose the same unused name.
        const FolderLock lock(toPath(folder));
        const auto file =
            folder.getChildFile(exportName(viewModel.status())).getNonexistentSibling();
        writeAudio(toPath(file), response, attributionIn(viewModel.session().scene()));
        return file;
    }
    catch (const std::exception& error)
    {
        errorReporterFor(viewModel.session())(error.what());
        return std::nullopt;
    }
}
} // namespace tailfit::ui
