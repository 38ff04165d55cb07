#include "Cli/FolderPlan.h"

#include "Cli/Interrupt.h"
#include "Dsp/Progress.h"
#include "Files/Audio/AudioReader.h"
#include "Files/FileSystem.h"
#include "Files/FolderTree.h"
#include "Files/Text.h"

#include <algorithm>
#include <map>
#include <set>

namespace tailfit::cli
{
namespace
{
/** Leaves room for a number and an extension in the usual file-name limit of 255 bytes. */
constexpr size_t longestStemBytes = 240;

std::filesystem::path outputStemIn(const std::filesystem::path& folder, std::string_view name)
{
    return folder / pathFromUtf8(validUtf8(name, longestStemBytes));
}

/** Editors keep waveforms and analyses beside the audio, and some of those start as audio does. */
bool isPeakFile(const std::filesystem::path& path)
{
    constexpr std::string_view endings =
        " .asd .gpk .npk .ovw .peak .pek .pk .pkf .reapeaks .sfk .wfm ";
    return endings.find(" " + lowerCaseExtension(path) + " ") != std::string_view::npos;
}

FileGroup groupToPlan(const std::filesystem::path& file, const PlanOptions& options)
{
    // A file that cannot be read is reported when its turn comes.
    FileGroup group{{file}, toUtf8(file.stem())};
    if (options.reading.findPartner)
        ignoringFailure(
            [&]
            {
                Findings unused;
                if (auto found = chooseFiles(file, options.reading, unused);
                    options.joinsPairs || found.files.size() > 2 ||
                    lowerCaseExtension(found.files.front().stem()) == ".l")
                    group = std::move(found);
            });
    return group;
}

/** Renames every member of a group of equal stems, the first too. Otherwise a preset from an
    earlier run could be mistaken for that of a different file. */
void makeOutputStemsUnique(std::vector<PlannedItem>& items)
{
    std::map<std::string, size_t> uses;
    for (const auto& item : items)
        ++uses[collisionKey(item.outputStem)];

    std::set<std::string> taken;
    for (auto& item : items)
    {
        if (uses[collisionKey(item.outputStem)] > 1)
            item.outputStem =
                outputStemIn(item.outputStem.parent_path(), toUtf8(item.file.filename()));

        const auto wanted = item.outputStem;
        for (size_t number = 2; !taken.insert(collisionKey(item.outputStem)).second; ++number)
            (item.outputStem = wanted) += " " + std::to_string(number);
    }
}
} // namespace

bool FolderPlan::hasOutputStem(const std::filesystem::path& stem) const
{
    return std::any_of(items.begin(), items.end(),
                       [key = collisionKey(stem)](const PlannedItem& item)
                       { return collisionKey(item.outputStem) == key; });
}

std::filesystem::path numberedStem(std::filesystem::path stem, size_t number)
{
    if (number > 1)
        stem += " (" + std::to_string(number) + ")";
    return stem;
}

std::string collisionKey(const std::filesystem::path& path)
{
    return toLowerCase(toUtf8(path));
}

bool liesInFolder(const std::filesystem::path& path, const std::filesystem::path& folder)
{
    const auto relative =
        canonicalPath(absolutePath(path)).lexically_relative(canonicalPath(absolutePath(folder)));
    return !relative.empty() && *relative.begin() != "..";
}

FolderPlan planFolder(const std::filesystem::path& folder, const PlanOptions& options)
{
    auto tree = listFolderTree(folder);
    FolderPlan plan{{}, std::move(tree.unreadableFolders)};
    std::set<std::filesystem::path> planned;
    for (const auto& relative : tree.files)
    {
        if (isInterrupted())
            throw Cancelled();

        const auto file = folder / relative;
        if (planned.contains(file) || isPeakFile(file) ||
            !(looksLikeAudio(file) || (options.findsSofa && lowerCaseExtension(file) == ".sofa")) ||
            (!options.skippedFolder.empty() &&
             liesInFolder(file.parent_path(), options.skippedFolder)))
            continue;

        const auto group = groupToPlan(file, options);
        planned.insert(group.files.begin(), group.files.end());
        plan.items.push_back({group.files.front(), group.files.size() > 1,
                              relative.parent_path() / group.files.front().filename(),
                              outputStemIn(relative.parent_path(), group.name)});
    }
    if (plan.items.empty() && plan.unreadableFolders.empty())
        throw Error("there are no audio files in " + inQuotes(folder));
    makeOutputStemsUnique(plan.items);
    return plan;
}
} // namespace tailfit::cli
