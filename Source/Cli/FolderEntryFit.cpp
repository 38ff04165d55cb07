#include "Cli/FolderEntryFit.h"

#include "Cli/Arguments.h"
#include "Cli/Console.h"
#include "Cli/Output.h"
#include "Cli/RoomSummary.h"
#include "Files/FileSystem.h"
#include "Files/Fnv1aHash.h"
#include "Files/FolderTree.h"
#include "Files/Text.h"
#include "Files/WholeFile.h"

#include <fmt/format.h>

#include <cmath>

namespace tailfit::cli
{
namespace
{
/** Two fits of one response agree within this share of their decay time, even across releases. It
    is twice the difference that can just be heard. */
constexpr double sameRoomTolerance = 0.1;

bool haveSameDecay(const Room& a, const Room& b)
{
    const auto agreesAt = [&](double hz)
    {
        const auto first = modelT30Seconds(a, hz).value_or(0);
        return std::abs(modelT30Seconds(b, hz).value_or(0) - first) <= sameRoomTolerance * first;
    };
    return a.model().sampleRate == b.model().sampleRate &&
           a.model().channels.size() == b.model().channels.size() && agreesAt(500) &&
           agreesAt(2000);
}

const FitSource* fitSourceOf(const Room& room)
{
    const auto* fitted = std::get_if<Fitted>(&room.origin);
    return fitted != nullptr && fitted->source ? &*fitted->source : nullptr;
}

/** Tells input folders apart, even two of one name. It hashes the way from the library to the
    folder, so it shows no path, and stays the same when both are moved together. */
std::string inputFolderId(const FitJob& folders)
{
    const auto input = canonicalPath(folders.input);
    const auto way = input.lexically_relative(canonicalPath(folders.preset));

    Fnv1aHash hash;
    for (const auto& part : way.empty() ? input : way)
        for (const auto letter : toUtf8(part) + '/')
            hash.add(static_cast<uint8_t>(letter));
    return fmt::format("{:016x}", hash.value);
}

FitSource describeSource(const FolderContext& context, const PlannedItem& fit,
                         const Measurement& file)
{
    const auto& settings = context.settings;
    const auto& labels = settings.labels;
    auto name = inputFolderId(context.folders);
    for (const auto& part : fit.outputStem)
        name.append("/").append(toUtf8(part));

    auto given = fmt::format("{}|{}|{}", labels.category, labels.credit, labels.licence);
    for (const auto& tag : labels.tags)
        given.append("|").append(tag);

    return {validUtf8(name, limits::longestTextBytes),
            fmt::format("{:016x}", fingerprintOf(file.response.signal)),
            fmt::format(
                "keep={} method={}{} layout={}{} rate={}",
                keepNames[static_cast<size_t>(api::importOptionsOf(settings.fitting).keep)],
                fitMethodNames[static_cast<size_t>(api::importOptionsOf(settings.fitting).method)],
                settings.fitting.raw ? ",raw" : "", layoutName(file.response.layout),
                file.isLayoutGiven ? ",given" : "",
                withDecimals(file.response.signal.sampleRate, 0)),
            given == "||" ? "" : validUtf8(given, limits::longestTextBytes)};
}

class EntryFitter
{
public:
    EntryFitter(const FolderContext& contextToUse, const PlannedItem& fitToMake,
                const Progress& progressToReport)
        : context(contextToUse), fit(fitToMake), progress(progressToReport),
          file(readMeasurement(fit.file, context.settings.reading)), roomName(file.name),
          source(describeSource(context, fit, file))
    {
    }

    FolderOutcome::Status run(FitSummary& summary)
    {
        size_t number = 1;
        while (!claim(number))
            ++number;
        if (number > 1 && !earlier)
            printMessage("Note: " + inQuotes(context.folders.preset / presetName(1)) +
                         " came from something else, so the new preset is " +
                         inQuotes(job.preset.filename()) + ".");

        const auto isDone = !context.force && isUpToDate();
        summary.summarise(isDone ? earlier->room : fitAndSave());
        summary.preset = toUtf8(presetName(number));
        return isDone ? FolderOutcome::Status::skipped : FolderOutcome::Status::done;
    }

private:
    std::filesystem::path presetName(size_t number) const
    {
        return numberedStem(fit.outputStem, number) += presetExtension;
    }

    /** Returns true if the name with this number is free, or holds this response's preset. */
    bool claim(size_t number)
    {
        const auto stem = numberedStem(fit.outputStem, number);
        if (number > 1 && context.plan.hasOutputStem(stem))
            return false;

        job = {fit.file, context.folders.preset / presetName(number)};
        if (!context.folders.report.empty())
            job.report = (context.folders.report / stem) += ".html";
        earlier.reset();
        textToKeep.clear();

        if (statusOf(job.preset).numBytes == 0)
            return true;
        if (formatOfContent(job.preset) != FileFormat::preset)
            return false;

        textToKeep = readFile(job.preset, limits::largestPresetBytes);
        try
        {
            earlier = loadPreset(job.preset);
        }
        catch (const NewerFormat&)
        {
            throw;
        }
        catch (const Error&)
        {
            return true;
        }
        return cameFromSource(earlier->room, number);
    }

    bool cameFromSource(const Room& room, size_t number)
    {
        if (const auto* recorded = fitSourceOf(room))
            return recorded->name == source.name || recorded->fingerprint == source.fingerprint;
        if (!std::holds_alternative<Fitted>(room.origin))
            return false;

        // Earlier releases, the window and a fit of one file record no source. Two of three clues
        // must then agree.
        const auto isListed = context.summary.listedPresets.contains(toUtf8(presetName(number)));
        const auto hasName = room.info.name == roomName;
        return (isListed && hasName) ||
               ((isListed || hasName) && haveSameDecay(room, result().room()));
    }

    /** Labels that an earlier run was given too are not applied again, since the user may have
        changed them in the preset meanwhile. */
    bool hasNewLabels() const
    {
        const auto* recorded = earlier ? fitSourceOf(earlier->room) : nullptr;
        return !source.labels.empty() && (recorded == nullptr || recorded->labels != source.labels);
    }

    bool isUpToDate() const
    {
        const auto* recorded = earlier ? fitSourceOf(earlier->room) : nullptr;
        return recorded != nullptr && recorded->fingerprint == source.fingerprint &&
               recorded->options == source.options && !hasNewLabels() &&
               (job.report.empty() || !statusOf(job.report).error);
    }

    const FitResult& result()
    {
        if (!fitted)
            fitted = fitResponse(std::move(file), job.input, context.settings,
                                 progress.part(0, fitShareOf(job)));
        return *fitted;
    }

    Preset editedPreset()
    {
        Preset preset{result().room()};
        auto& room = preset.room;
        room.info.category = toUtf8(fit.outputStem.parent_path().filename());
        auto recorded = source;
        if (earlier)
        {
            room.info = earlier->room.info;
            room.levelling = earlier->room.levelling;
            room.balanceLimitDb = earlier->room.balanceLimitDb;
            room.distanceCues = earlier->room.distanceCues;
            room.attackMakeUp = earlier->room.attackMakeUp;
            preset.partner = earlier->partner;
            preset.controls = earlier->controls;
            if (const auto* before = fitSourceOf(earlier->room); before && source.labels.empty())
                recorded.labels = before->labels;
        }
        if (hasNewLabels())
            applyLabels(context.settings.labels, room.info);
        std::get<Fitted>(room.origin).source = std::move(recorded);
        return preset;
    }

    /** A damaged preset, or one that was edited as text, may hold what a new one cannot carry over,
        such as comments. In one of an earlier format, there is no telling. */
    void keepCopyOfEditedText() const
    {
        if (textToKeep.empty() || (earlier && presetText(*earlier) == textToKeep))
            return;

        const auto stem = job.preset.parent_path() / job.preset.stem();
        auto copy = numberedStem(stem, 1) += ".bak";
        for (size_t number = 2; !statusOf(copy).error; ++number)
            copy = numberedStem(stem, number) += ".bak";
        writeFile(copy, textToKeep);
        printMessage("Note: Kept the earlier text of " + inQuotes(job.preset) + " as " +
                     inQuotes(copy.filename()) + ".");
    }

    Room fitAndSave()
    {
        makeFolders(job.preset.parent_path());
        checkOutput(job.preset, OutputKind::preset);
        if (!job.report.empty())
            makeFolders(job.report.parent_path());
        checkOutput(job.report, OutputKind::report);

        auto preset = editedPreset();
        keepCopyOfEditedText();
        saveFit(job, result().response, context.settings, preset,
                progress.part(fitShareOf(job), 1));
        return std::move(preset.room);
    }

    const FolderContext& context;
    const PlannedItem& fit;
    const Progress& progress;

    /** result() moves this into the fit. */
    Measurement file;
    std::string roomName;
    FitSource source;
    std::optional<FitResult> fitted;

    /** The paths that claim() tried last, and what it found there. */
    FitJob job;
    std::optional<Preset> earlier;
    std::string textToKeep;
};
} // namespace

FolderOutcome::Status fitFolderEntry(const FolderContext& context, const PlannedItem& fit,
                                     FitSummary& summary, const Progress& progress)
{
    progress.report(0, "Reading");
    return EntryFitter(context, fit, progress).run(summary);
}
} // namespace tailfit::cli
