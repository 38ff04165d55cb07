#include "Cli/AcousticsTables.h"
#include "Cli/Arguments.h"
#include "Cli/Console.h"
#include "Cli/FolderRun.h"
#include "Cli/Output.h"
#include "Cli/SurveyTables.h"
#include "Files/FileSystem.h"
#include "Files/Text.h"
#include "Files/WholeFile.h"
#include "Report/HtmlReport.h"

namespace tailfit::cli
{
namespace
{
class AnalyseCommand final : public Command
{
public:
    Usage usage() override
    {
        const Arguments commandOptions{
            {"IN", "", "An impulse response in any common format, or a folder of them", into(input),
             Presence::required},
            {"IN2", "", "The right-hand file of a pair", into(options.secondFile)},
            {"--thirds", "", "Show third-octaves instead of octaves", into(showsThirds)},
            {"--layout", "NAME", "What the channels mean (default: detected)",
             intoLayoutName(options.layout)},
            {"--report", "OUT.html", "Also write a page with tables and plots", into(report)},
            {"--csv", "OUT.csv", "Also write a row for each position, with mean and deviation",
             into(table)},
            jsonArgument(asJson),
            jobsArgument(numThreads)};

        return {"analyse", "Measure an impulse response, or a folder of positions, by ISO 3382",
                concatenate(
                    {commandOptions, sofaArguments(options.measurement, options.azimuthDegrees)}),
                "A value that the file cannot support is shown as - and is null in JSON, with the "
                "reason.\n\n"
                "Each file under a folder is a position in one room. A bad file is reported and "
                "the rest go on.\n\n"
                "Examples:\n"
                "  tailfit analyse hall.wav\n"
                "  tailfit analyse hall.wav --json --report hall.html\n"
                "  tailfit analyse seats --csv hall.csv"};
    }

    void run() override
    {
        const auto isFolder = statusOf(input).kind == FileKind::folder;
        if (isFolder && (!options.secondFile.empty() || !report.empty()))
            throw UsageError("a folder takes neither a second input nor --report");
        if (!report.empty() && !table.empty() && absolutePath(report) == absolutePath(table))
            throw UsageError("the report and the CSV need different names");

        checkOutput(report, OutputKind::report, {input, options.secondFile});
        checkOutput(table, OutputKind::table, {input, options.secondFile});
        isFolder ? analyseFolder() : analyseOneResponse();
    }

private:
    void analyseOneResponse() const
    {
        auto wanted = options;
        wanted.thirds = showsThirds || asJson;
        const auto analysis =
            api::analyse(api::Sound(input), wanted, observerOf(ProgressBar().progress()));
        const auto& [measurement, acoustics] = *analysis.impl;
        if (!report.empty())
            saveReport(report, htmlReport(measurement));
        saveTable({surveyPosition(toUtf8(input.filename()), measurement, acoustics, showsThirds)});

        printFindings(measurement.findings);
        print(asJson ? analysis.json() : acousticsText(measurement, acoustics, showsThirds));
    }

    SurveyPosition analysePosition(const PlannedItem& item, const Progress& progress) const
    {
        progress.report(0, "Reading");
        auto contents = readMeasurement(item.file, {.layout = api::layoutCalled(options.layout),
                                                    .findPartner = item.hasPartners,
                                                    .measurement = options.measurement,
                                                    .azimuthDegrees = options.azimuthDegrees});
        const auto analysis =
            api::analyse(api::soundOf(std::move(contents), item.file),
                         {.thirds = showsThirds, .roots = false}, observerOf(progress));
        const auto& [measurement, acoustics] = *analysis.impl;

        const auto name = toUtf8(item.relativeFile);
        for (const auto& line : findingLines(measurement.findings))
            printMessage(std::string(name).append(": ").append(line));
        return surveyPosition(name, measurement, acoustics, showsThirds);
    }

    void analyseFolder() const
    {
        // In a survey, L and R are more often seats than channels. As two positions, the halves of
        // a real pair still give its mean.
        const auto plan = planFolder(input, {.reading = {api::layoutCalled(options.layout)},
                                             .joinsPairs = false,
                                             .findsSofa = true});
        FolderRun folderRun(plan, "analysed", {input});
        std::vector<SurveyPosition> positions(plan.items.size() + plan.unreadableFolders.size());
        folderRun.forEach(numThreads,
                          [&](size_t index, const Progress& progress)
                          {
                              positions[index] = analysePosition(plan.items[index], progress);
                              return FolderOutcome::Status::done;
                          });

        // A mean over some of the positions would pass for the room's.
        using enum FolderOutcome::Status;
        if (folderRun.count(pending) > 0)
            throw Cancelled();

        for (size_t i = 0; i < positions.size(); ++i)
            if (const auto& outcome = folderRun.outcomes()[i]; outcome.status == failed)
                positions[i] = {outcome.file, folderRun.nameOf(failed), "", outcome.error};
        if (folderRun.count(done) > 0)
            saveTable(positions);
        if (asJson)
            print(surveyJson(positions, showsThirds).dump());
        else if (folderRun.count(done) > 0)
            print(surveyText(positions, showsThirds));
        folderRun.throwIfIncomplete();
    }

    void saveTable(const std::vector<SurveyPosition>& positions) const
    {
        if (!table.empty())
            writeFile(table, surveyCsv(positions, showsThirds));
    }

    std::filesystem::path input, report, table;
    api::AnalyseOptions options;
    bool showsThirds = false, asJson = false;
    size_t numThreads = 0;
};
} // namespace

std::unique_ptr<Command> makeAnalyseCommand()
{
    return std::make_unique<AnalyseCommand>();
}
} // namespace tailfit::cli
