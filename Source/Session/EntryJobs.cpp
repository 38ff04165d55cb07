#include "Session/EntryJobs.h"

#include "Files/Audio/ReadMeasurement.h"
#include "Session/Loading.h"
#include "Session/SharedRooms.h"

namespace tailfit
{
std::optional<JobResult> loadedEntry(const Entry& entry, const ImportOptions& options,
                                     const Progress& progress,
                                     const std::function<void(LoadedRoom)>& onModelled)
{
    if (entry.kind != EntryKind::response)
    {
        auto scene =
            entry.factory ? sharedFactoryScene(*entry.factory) : sceneOf(entry.readPreset());
        return JobResult{std::move(scene.main), {}, Load::preset, std::move(scene.partner)};
    }

    if (Findings ignored;
        entry.isLaterInSet && chooseFiles(entry.path, {}, ignored).files.front() != entry.path)
        return std::nullopt;

    LoadedRoom wanted{.source = {{entry.path}}, .options = options};
    if (!readAsResponse(wanted, progress))
        throw NotAResponse(InputKind::speechOrMusic);
    return importedRoom(std::move(wanted), progress, onModelled);
}
} // namespace tailfit
