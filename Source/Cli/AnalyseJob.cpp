#include "Cli/AnalyseJob.h"

#include "Cli/Console.h"
#include "Files/Text.h"
#include "Wording/RefusalText.h"

namespace tailfit::cli
{
Take readTakeToAnalyse(const std::filesystem::path& input, const ReadOptions& reading)
{
    auto take = selectTake(readMeasurement(input, reading));
    try
    {
        append(take.measurement.findings, requireDecay(take));
    }
    catch (const Error& error)
    {
        throw Error(withFileWarnings("cannot analyse " + inQuotes(input) + ": " +
                                         causeText(error, Audience::command, Purpose::analysing),
                                     take.measurement.findings));
    }
    return take;
}
} // namespace tailfit::cli
