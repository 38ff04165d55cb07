#include "Dsp/Error.h"
#include "Engine/Rig.h"
#include "Hall.h"
#include "Host.h"
#include "Sections.h"
#include "Table.h"

namespace tailfit::bench
{
namespace
{
#ifdef TAILFIT_BENCH_JUCE
constexpr bool hasJuce = true;
#else
constexpr bool hasJuce = false;
#endif

struct Comparison
{
    /** Tailfit, zita, and perhaps JUCE. */
    std::vector<Timing> timings;

    /** Tailfit's, against direct convolution. */
    double errorDb;

    double ratio() const { return timings[0].cpu / timings[1].cpu; }
};

void checkAgreement(const Signal& ours, const Signal& theirs)
{
    double error = 0, energy = 0;
    for (size_t c = 0; c < ours.numChannels(); ++c)
        for (size_t n = 0; n < theirs.numSamples(); ++n)
        {
            error += square<double>(ours.channels[c][n] - theirs.channels[c][n]);
            energy += square<double>(ours.channels[c][n]);
        }
    if (const auto db = powerToDb(error / energy); !(db < -90))
        throw Error("a peer's output differs from Tailfit's by " + fixed(db, 0, " dB"));
}

/** Plays more than a response's length through each host, and returns Tailfit's error. */
double warmUpAndCheck(std::span<Host> hosts, const Job& job)
{
    const auto& response = job.response;
    const auto input =
        test::whiteNoise(response.sampleRate, job.routing.numInputs, response.seconds() + 1, 5);
    const auto ours = hosts.front().record(input);
    for (auto& peer : hosts.subspan(1))
        checkAgreement(ours, peer.record(input));

    const auto errorDb = test::errorDb(ours, input, response, job.routing, response.numSamples());
    if (!(errorDb < -100))
        throw Error("Tailfit differs from direct convolution by " + fixed(errorDb, 0, " dB"));
    return errorDb;
}

std::vector<Host> hostsFor(const Job& job, bool withJuce)
{
    std::vector<Host> hosts;
    hosts.emplace_back(tailfitPlayer(job), job);
    hosts.emplace_back(fastestOf(zitaPlayers(job), job), job);
    if constexpr (hasJuce)
        if (withJuce)
            hosts.emplace_back(fastestOf(jucePlayers(job), job), job);
    return hosts;
}

/** Seconds of audio for each convolver, which come to much the same time on the clock. */
using Effort = std::array<double, 3>;
constexpr Effort usualEffort{82, 21, 5.2}, greatEffort{250, 62, 0};

Comparison compare(const Job& job, const Effort& effort)
{
    auto hosts = hostsFor(job, effort[2] > 0);
    const auto errorDb = warmUpAndCheck(hosts, job);
    return {race(hosts, effort), errorDb};
}

std::string nameOf(const Job& job)
{
    return fixed(job.response.seconds(), 0, " s, ") + std::to_string(job.blockSize);
}

/** Prints a row for each job, and returns the results. */
std::vector<Comparison> compareAll(const std::vector<Job>& jobs, const Effort& effort)
{
    std::vector<std::string> titles{"Response, block", "Tailfit", "zita"};
    if (hasJuce && effort[2] > 0)
        titles.emplace_back("JUCE");
    titles.insert(titles.end(), {"Tailfit / zita", "Error"});
    printHeader(titles);

    std::vector<Comparison> results;
    for (const auto& job : jobs)
    {
        const auto& result = results.emplace_back(compare(job, effort));
        std::vector<std::string> cells{nameOf(job)};
        for (const auto& timing : result.timings)
            cells.push_back(percent(timing.cpu) + " (" + percent(timing.p999) + ")");
        cells.insert(cells.end(), {fixed(result.ratio(), 2), fixed(result.errorDb, 0, " dB")});
        printRow(cells);
    }
    return results;
}

double meanRatio(std::span<const Comparison> results)
{
    double logSum = 0;
    for (const auto& result : results)
        logSum += std::log(result.ratio());
    return std::exp(logSum / static_cast<double>(results.size()));
}

/** The cases that the quick run has. */
bool isHeadline(const Job& job)
{
    return job.response.seconds() > 2 && (job.blockSize == 64 || job.blockSize == 256);
}

void printMeanRatio(std::span<const Comparison> results)
{
    printParagraph("Geometric mean of Tailfit / zita over 3 and 10 s at blocks of 64 and 256: " +
                   fixed(meanRatio(results), 2, "."));
}

std::vector<Job> fourCells(const std::function<Job(double seconds, size_t blockSize)>& makeJob)
{
    return {makeJob(3, 64), makeJob(3, 256), makeJob(10, 64), makeJob(10, 256)};
}

Job stereoJob(double seconds, size_t blockSize)
{
    return fullBandJob(seconds, Routing::perOutput(2, 2), blockSize);
}
} // namespace

std::string compareQuickly()
{
    const auto results = compareAll(fourCells(stereoJob), greatEffort);
    double worst = 0;
    for (const auto& result : results)
        worst = std::max(worst, result.timings.front().p999);
    return "cpu_ratio=" + fixed(meanRatio(results), 3) + " callback_p999=" + fixed(worst, 4);
}

void compareStereo()
{
    std::vector<Job> jobs;
    for (const auto seconds : {1, 3, 10})
        for (const size_t blockSize : {64, 256, 1024})
            jobs.push_back(stereoJob(seconds, blockSize));
    const auto results = compareAll(jobs, usualEffort);

    std::vector<Comparison> headline;
    for (size_t j = 0; j < jobs.size(); ++j)
        if (isHeadline(jobs[j]))
            headline.push_back(results[j]);
    printMeanRatio(headline);
}

void compareTrueStereo()
{
    const auto makeJob = [](double seconds, size_t blockSize)
    { return fullBandJob(seconds, Routing::matrix(2, 2), blockSize); };
    printMeanRatio(compareAll(fourCells(makeJob), usualEffort));
}

void compareOnHall()
{
    compareAll({hallJob(3, 64)}, {usualEffort[0], usualEffort[1], 0});
}

void compareOnLongResponse()
{
    compareAll({fullBandJob(60, Routing::perOutput(2, 2), 64, 96000)}, {41, 3.5, 0});
}

void compareLive()
{
    const auto job = stereoJob(10, 64);
    auto hosts = hostsFor(job, true);
    warmUpAndCheck(hosts, job);

    printHeader({"Callback, as a share of its deadline", "Mean", "99.9th percentile", "Worst"});
    constexpr std::array names{"Tailfit", "zita, whose workers do the rest", "JUCE"};
    for (size_t h = 0; h < hosts.size(); ++h)
    {
        const auto timing = hosts[h].play(4.1, Pace::realTime);
        printRow({names.at(h), percent(timing.mean), percent(timing.p999), percent(timing.worst)});
    }
}
} // namespace tailfit::bench
