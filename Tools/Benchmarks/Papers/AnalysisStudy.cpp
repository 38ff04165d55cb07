#include "Analysis/Degrade.h"
#include "Analysis/Fidelity.h"
#include "Analysis/RoomAcoustics.h"
#include "Benchmarks/Papers/Studies.h"
#include "Import/Classify.h"

#include <array>
#include <cstdio>

namespace tailfit::test
{
namespace
{
constexpr AnalysisOptions studiedOptions{.thirds = false, .iacc = false, .roots = false};
constexpr size_t firstStudiedOctave = 2, endStudiedOctave = 9;

/** Each value against that of the same draw, whole and free of noise. */
void printDamageRow(const char* label, const std::function<Signal(const Signal&, uint64_t)>& damage)
{
    constexpr uint64_t numDraws = 20;
    constexpr std::array values{&BandAcoustics::edtSeconds, &BandAcoustics::t20Seconds,
                                &BandAcoustics::t30Seconds, &BandAcoustics::c80Db};
    std::array<Spread, values.size()> errors;
    for (uint64_t seed = 1; seed <= numDraws; ++seed)
    {
        const auto room = decayingNoise(48000, 1, 2, 1, seed);
        const auto wanted = analyseResponse(room, studiedOptions).channels[0].octaves;
        const auto got =
            analyseResponse(damage(room, 100 + seed), studiedOptions).channels[0].octaves;
        for (auto b = firstStudiedOctave; b < endStudiedOctave; ++b)
            for (size_t v = 0; v < values.size(); ++v)
                if (const auto value = got[b].*values[v])
                {
                    const auto truth = (wanted[b].*values[v]).value();
                    errors[v].add(values[v] == &BandAcoustics::c80Db ? *value - truth
                                                                     : 100 * (*value / truth - 1));
                }
    }

    std::printf("| %s |", label);
    for (const auto& error : errors)
        if (error.count() < 2)
            std::printf(" null |");
        else
            std::printf(" %+.1f ± %.1f (%d) |", error.mean(), std::sqrt(error.variance()),
                        error.count());
    std::puts("");
}

void printAnalysisCosts()
{
    const auto room = decayingNoise(48000, 2, 5, 4, 1);
    const auto print = [](const char* label, double seconds)
    { std::printf("| %s | %.1f |\n", label, 1000 * seconds / 10); };
    std::puts("\n| Work | CPU ms for a channel-second |\n|---|---|");
    print("Response check", cpuSecondsOf([&] { classify(room); }));
    print("Match report", cpuSecondsOf([&] { compareResponses(room, room); }));
    print("Octaves", cpuSecondsOf([&] { analyseResponse(room, studiedOptions); }));
    print("Everything", cpuSecondsOf([&] { analyseResponse(room); }));
}
} // namespace

void studyAnalysis(const FigureSink&)
{
    std::puts("| Damage | EDT (%) | T20 (%) | T30 (%) | C80 (dB) |\n|---|---|---|---|---|");
    for (const auto& [label, db] : {std::pair{"Noise at −60 dB", -60.0},
                                    {"Noise at −48 dB", -48.0},
                                    {"Noise at −38 dB", -38.0},
                                    {"Noise at −25 dB", -25.0}})
        printDamageRow(label, [level = db](const Signal& room, uint64_t seed)
                       { return withNoise(room, level, seed); });
    printDamageRow("Cut at −48 dB", [](const Signal& room, uint64_t) { return cutTo(room, 0.8); });
    printDamageRow("Cut at −25 dB",
                   [](const Signal& room, uint64_t) { return cutTo(room, 25.0 / 60); });
    printAnalysisCosts();
}
} // namespace tailfit::test
