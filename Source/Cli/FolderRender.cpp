#include "Cli/FolderRender.h"

#include "Cli/Console.h"
#include "Cli/DryChannels.h"
#include "Cli/FolderRun.h"
#include "Cli/Interrupt.h"
#include "Files/FileSystem.h"
#include "Files/FolderTree.h"
#include "Files/Text.h"

#include <algorithm>
#include <mutex>
#include <set>

namespace tailfit::cli
{
namespace
{
/** A room adds a few decibels to a line at full scale. A file that is further over than this is
    faulty, and must not take the resolution of all the others with it. */
constexpr double deepestSharedCutDb = 20;

/** The tags come before the audio, well within this. */
constexpr size_t taggedHeaderBytes = 1 << 16;

bool isTaggedAsRender(const std::filesystem::path& path)
{
    return peekFile(path, taggedHeaderBytes).find(renderSignature) != std::string::npos;
}

/** Subfolders may hold the results of earlier runs. If there is nothing else, they are meant. */
void passOverEarlierRenders(FolderPlan& plan)
{
    auto others = plan.items;
    const auto count = std::erase_if(
        others, [](const PlannedItem& item)
        { return item.relativeFile.has_parent_path() && isTaggedAsRender(item.file); });
    if (count == 0 || others.empty())
        return;
    plan.items = std::move(others);
    printMessage("Note: Passed over " + counted(count, "earlier render") +
                 " in subfolders. To render those again, name their folder.");
}

/** Each file keeps its name. One in a format that is not written becomes a WAV, and gives way if
    its name is taken. Names are compared after following links. */
std::vector<std::filesystem::path> chooseOutputPaths(const FolderPlan& plan,
                                                     const std::filesystem::path& folder)
{
    std::vector<std::filesystem::path> paths(plan.items.size());
    std::set<std::string> taken;
    for (const auto keepsName : {true, false})
        for (size_t i = 0; i < paths.size(); ++i)
        {
            const auto& item = plan.items[i];
            if (hasWrittenAudioEnding(item.file) != keepsName)
                continue;

            auto wanted = folder / (keepsName ? item.relativeFile : item.outputStem);
            wanted += keepsName ? "" : ".wav";
            paths[i] = wanted;
            for (size_t number = 2; !taken.insert(collisionKey(canonicalPath(paths[i]))).second;
                 ++number)
                paths[i] = numberedStem(wanted.parent_path() / wanted.stem(), number) +=
                    wanted.extension();
        }
    return paths;
}

class FolderRenderer
{
public:
    FolderRenderer(const std::filesystem::path& inputFolder, const AudioOutput& outputFolder,
                   const RenderSettings& settingsToUse)
        : input(inputFolder), output(outputFolder), settings(settingsToUse),
          plan(planFolder(input, {.skippedFolder = liesInFolder(output.path, input)
                                                       ? output.path
                                                       : std::filesystem::path()}))
    {
        for (const auto& item : plan.items)
            inputFiles.insert(canonicalPath(item.file));
        passOverEarlierRenders(plan);
        paths = chooseOutputPaths(plan, output.path);
        neededGainsDb.resize(paths.size());
    }

    void run(size_t numThreads)
    {
        makeFolders(output.path);
        if (std::ranges::any_of(plan.items, isNamedAsSurroundLeg, &PlannedItem::file))
            printMessage(
                "Note: The legs of a split stem are rendered one by one, each as a sound of its "
                "own. For a surround result, interleave them into one file and render that.");
        findSharedGain(numThreads);

        FolderRun folderRun(plan, "rendered");
        folderRun.forEach(numThreads,
                          [&](size_t index, const Progress& progress)
                          {
                              render(index, progress);
                              return FolderOutcome::Status::done;
                          });
        printMessage(std::to_string(folderRun.count(FolderOutcome::Status::done)) +
                     " rendered into " + inQuotes(output.path) + ", " +
                     std::to_string(folderRun.count(FolderOutcome::Status::failed)) + " failed.");
        folderRun.throwIfIncomplete();
    }

private:
    /** Turning down only the files that would clip would change the balance between lines. So each
        integer file is played once to find its peak, before any file is written. */
    void findSharedGain(size_t numThreads)
    {
        forEachItem(plan, numThreads, "Measuring ",
                    [this](size_t index, const Progress& progress)
                    {
                        // A file that fails here is reported when it fails again.
                        ignoringFailure([&]
                                        { neededGainsDb[index] = neededGainDb(index, progress); });
                    });
        if (isInterrupted())
            throw Cancelled();

        size_t loudest = 0;
        for (size_t i = 0; i < paths.size(); ++i)
            if (neededGainsDb[i] < gainDb && neededGainsDb[i] >= -deepestSharedCutDb)
            {
                gainDb = neededGainsDb[i];
                loudest = i;
            }
        if (gainDb < 0)
            printMessage("Note: Turned every file down by " + withDecimals(-gainDb, 2) +
                         " dB, so that " + inQuotes(plan.items[loudest].relativeFile) +
                         " does not clip and all stay level with each other. A 32-bit float WAV "
                         "would keep its level.");
    }

    double neededGainDb(size_t index, const Progress& progress) const
    {
        const auto bits = bitsPerSample(paths[index], output.samples);
        if (bits == floatBits)
            return 0;

        checkReplacesOnlyRender(paths[index]);
        SampleRange range;
        RenderJob(settings, plan.items[index].file)
            .play(
                [&](const Signal& wet)
                {
                    for (const auto& channel : wet.channels)
                        range.include(channel);
                },
                progress);
        return range.gainToFitDb(bits);
    }

    /** The user names no single output here, and takes are often named alike. So a file is replaced
        only if it is an earlier render. */
    void checkReplacesOnlyRender(const std::filesystem::path& path) const
    {
        if (inputFiles.contains(canonicalPath(path)))
            throw Error("cannot write " + inQuotes(path) + ": it is also an input");
        if (statusOf(path).numBytes > 0 && !isTaggedAsRender(path))
            throw Error("cannot write " + inQuotes(path) +
                        ": a file of that name is there, and it is not an earlier render");
    }

    void render(size_t index, const Progress& progress)
    {
        const auto& item = plan.items[index];
        const AudioOutput wetFile{paths[index], output.samples};
        if (neededGainsDb[index] < -deepestSharedCutDb)
            throw Error(inQuotes(item.file) + " would peak " +
                        withDecimals(-neededGainsDb[index], 0) +
                        " dB over full scale: turn it down, or render it by itself");

        RenderJob job(settings, item.file);
        checkReplacesOnlyRender(wetFile.path);
        makeFolders(wetFile.path.parent_path());
        wetFile.check({item.file});

        auto format = job.formatFor(wetFile);
        format.gainDb = gainDb;
        AudioWriter writer(wetFile.path, format);
        const auto playedShare = bitsPerSample(wetFile.path, output.samples) == floatBits ? 1 : 0.8;
        job.play([&](const Signal& wet) { writer.write(wet, wet.numSamples()); },
                 progress.part(0, playedShare),
                 [this](const std::string& note) { printOnce(note); });
        writer.finish(progress.part(playedShare, 1));

        for (const auto& lines : {job.takeMessages(), wetFile.remarks(writer, format)})
            for (const auto& line : lines)
                printMessage(toUtf8(item.relativeFile).append(": ").append(line));
    }

    void printOnce(const std::string& note)
    {
        if (const std::lock_guard lock(notesMutex); notesPrinted.insert(note).second)
            printNote(note);
    }

    const std::filesystem::path& input;
    const AudioOutput& output;
    const RenderSettings& settings;
    FolderPlan plan;
    std::vector<std::filesystem::path> paths;
    std::set<std::filesystem::path> inputFiles;
    std::vector<double> neededGainsDb;
    double gainDb = 0;

    std::mutex notesMutex;
    std::set<std::string> notesPrinted;
};
} // namespace

void renderFolder(const std::filesystem::path& input, const AudioOutput& output,
                  const RenderSettings& settings, size_t numThreads)
{
    if (isSameFile(input, output.path))
        throw Error("cannot write into " + inQuotes(output.path) +
                    ": it is the input folder, and each file keeps its name");
    if (output.path == "-" ||
        (hasWrittenAudioEnding(output.path) && statusOf(output.path).kind != FileKind::folder))
        throw UsageError("the input is a folder, so -o must name a folder too");
    FolderRenderer(input, output, settings).run(numThreads);
}
} // namespace tailfit::cli
