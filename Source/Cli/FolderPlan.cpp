#include "Cli/FolderPlan.h"

#include "Files/Audio/AudioReader.h"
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

/** Some file systems ignore case. */
std::string collisionKey(const std::filesystem::path& path)
{
    return toLowerCase(toUtf8(path));
}

/** Renames every member of a group of equal stems, the first too. Otherwise a preset from an
    earlier run could be mistaken for that of a different file. */
void makeOutputStemsUnique(std::vector<PlannedFit>& fits)
{
    std::map<std::string, size_t> uses;
    for (const auto& fit : fits)
        ++uses[collisionKey(fit.outputStem)];

    std::set<std::string> taken;
    for (auto& fit : fits)
    {
        if (uses[collisionKey(fit.outputStem)] > 1)
            fit.outputStem = outputStemIn(fit.outputStem.parent_path(),
                                          toUtf8(fit.sources.files.front().filename()));

        const auto wanted = fit.outputStem;
        for (size_t number = 2; !taken.insert(collisionKey(fit.outputStem)).second; ++number)
            (fit.outputStem = wanted) += " " + std::to_string(number);
    }
}
} // namespace

bool FolderPlan::hasOutputStem(const std::filesystem::path& stem) const
{
    return std::any_of(fits.begin(), fits.end(),
                       [key = collisionKey(stem)](const PlannedFit& fit)
                       { return collisionKey(fit.outputStem) == key; });
}

std::filesystem::path numberedStem(std::filesystem::path stem, size_t number)
{
    if (number > 1)
        stem += " (" + std::to_string(number) + ")";
    return stem;
}

FolderPlan planFolder(const std::filesystem::path& folder, bool joinPartners)
{
    auto tree = listFolderTree(folder);
    FolderPlan plan{{}, std::move(tree.unreadableFolders)};
    std::set<std::filesystem::path> planned;
    for (const auto& relative : tree.files)
    {
        const auto file = folder / relative;
        if (!looksLikeAudio(file))
            continue;

        auto group = joinPartners ? findPartnerFiles(file) : std::nullopt;
        if (!group || !whyNotPartners(group->files).empty())
            group = FileGroup{{file}, toUtf8(file.stem())};
        if (planned.insert(group->files.front()).second)
            plan.fits.push_back({*group, outputStemIn(relative.parent_path(), group->name)});
    }
    makeOutputStemsUnique(plan.fits);
    return plan;
}
} // namespace tailfit::cli
