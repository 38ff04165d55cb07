#pragma once

#include "Files/Audio/ReadMeasurement.h"

#include <vector>

namespace tailfit::cli
{
/** One sound in a tree of folders. */
struct PlannedItem
{
    /** Its file, or the first of its partner files. */
    std::filesystem::path file;
    bool hasPartners = false;

    /** The same, relative to the input folder. */
    std::filesystem::path relativeFile;

    /** Relative to the output folder, without an extension, and unique in the plan. */
    std::filesystem::path outputStem;
};

struct FolderPlan
{
    std::vector<PlannedItem> items;
    std::vector<std::filesystem::path> unreadableFolders;

    bool hasOutputStem(const std::filesystem::path& stem) const;
};

struct PlanOptions
{
    /** The files that this would join make one item. */
    ReadOptions reading{.findPartner = false};

    /** If this is false, only sets of more than two files are joined, and pairs that a DAW has
        split into "Name.L.wav" and "Name.R.wav". */
    bool joinsPairs = true;

    /** Whether SOFA files count, which hold responses and no recording. */
    bool findsSofa = false;

    /** A folder inside the input that is not searched. */
    std::filesystem::path skippedFolder = {};
};

/** Finds the audio under a folder, in order of name. Throws Error if there is none. */
FolderPlan planFolder(const std::filesystem::path& folder, const PlanOptions& options);

/** Returns "Hall" for 1, and then "Hall (2)" and so on: the names to try if one is taken. */
std::filesystem::path numberedStem(std::filesystem::path stem, size_t number);

/** Paths with equal keys may be one file, since some file systems ignore case. */
std::string collisionKey(const std::filesystem::path& path);

/** Whether a path leads to the folder or to something under it. Neither needs to exist. */
bool liesInFolder(const std::filesystem::path& path, const std::filesystem::path& folder);
} // namespace tailfit::cli
