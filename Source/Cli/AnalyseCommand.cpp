#include "Cli/AcousticsTables.h"
#include "Cli/Arguments.h"
#include "Cli/Console.h"
#include "Cli/Output.h"
#include "Files/Audio/ReadMeasurement.h"
#include "Files/Text.h"
#include "Import/Takes.h"
#include "Report/HtmlReport.h"
#include "Wording/RefusalText.h"

namespace tailfit::cli
{
namespace
{
class AnalyseCommand final : public Command
{
public:
    Usage usage() override
    {
        return {"analyse",
                "Measure an impulse response: ISO 3382 values, and T60 from its roots",
                {{"IN", "", "An impulse response in any common format", into(input),
                  Presence::required},
                 {"IN2", "", "The right-hand file of a pair", into(reading.secondFile)},
                 {"--thirds", "", "Show third-octaves instead of octaves. JSON always has both",
                  into(showsThirds)},
                 {"--layout", "NAME", "What the channels mean (default: detected)",
                  into(reading.layout)},
                 {"--report", "OUT.html", "Also write a page with tables and plots", into(report)},
                 jsonArgument(asJson)},
                "A value that the file cannot support is shown as - and is null in JSON, with the "
                "reason.\n\n"
                "Examples:\n"
                "  tailfit analyse hall.wav\n"
                "  tailfit analyse hall.wav --json --report hall.html"};
    }

    void run() override
    {
        checkOutput(report, OutputKind::report, {input, reading.secondFile});
        const auto take = selectTake(readMeasurement(input, reading));
        const auto& measurement = take.measurement;
        try
        {
            printFindings(requireDecay(take));
        }
        catch (const Error& error)
        {
            throw Error(withFileWarnings("cannot analyse " + inQuotes(input) + ": " +
                                             causeText(error, Audience::command),
                                         measurement.findings));
        }

        auto acoustics =
            analyseResponse(measurement.response.signal, {.thirds = showsThirds || asJson},
                            ProgressBar().progress());
        for (auto& channel : acoustics.channels)
            channel.onsetSeconds += take.startSeconds;
        if (!report.empty())
            saveReport(report, htmlReport(measurement));

        printFindings(measurement.findings);
        print(asJson ? acousticsJson(measurement, acoustics).dump()
                     : acousticsText(measurement, acoustics, showsThirds));
    }

private:
    std::filesystem::path input, report;
    ReadOptions reading{.findPartner = false};
    bool showsThirds = false, asJson = false;
};
} // namespace

std::unique_ptr<Command> makeAnalyseCommand()
{
    return std::make_unique<AnalyseCommand>();
}
} // namespace tailfit::cli
