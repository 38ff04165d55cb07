#include "Analysis/RoomAcoustics.h"
#include "Analysis/RootRadius.h"
#include "Benchmarks/Papers/Studies.h"
#include "Dsp/Maths.h"
#include "Files/Audio/AudioReader.h"
#include "Fit/Exact/DenseReferences.h"
#include "Fit/Exact/PublishedRoots.h"
#include "Support/Fixtures.h"

#include <cmath>
#include <cstdio>

namespace tailfit::test
{
namespace
{
void printRootFinderComparison()
{
    double worst = 0, countingSeconds = 0, findingSeconds = 0;
    for (uint64_t seed = 1; seed <= 5; ++seed)
    {
        const auto samples = decayingNoise(1, 1, 500, 600, seed).channels[0];
        double counted = 0, found = 0;
        countingSeconds += cpuSecondsOf([&] { counted = medianRootDecay(samples).value(); });
        findingSeconds += cpuSecondsOf([&] { found = denseMedianRootDecay(samples); });
        worst = std::max(worst, std::abs(counted / found - 1));
    }
    std::printf("\nOn 500 samples, Eigen's roots differ by at most %.2f%% and take %.0f times as "
                "long.\n",
                100 * worst, findingSeconds / countingSeconds);

    const auto hall = decayingNoise(48000, 1, 10, 9, 1);
    auto t60 = 0.0;
    const auto seconds =
        cpuSecondsOf([&] { t60 = rootT60Seconds(hall.channels[0], 48000).value(); });
    std::printf("A T60 of 9 s in 10 s at 48 kHz reads %.3f s and takes %.2f s.\n", t60, seconds);
}
} // namespace

void studyRoots(const FigureSink& save)
{
    std::puts("| Response | Their roots | Our roots | Difference | Fixed cut | Uncut | "
              "Their ISO 3382 | Our T30 |\n|---|---|---|---|---|---|---|---|");
    PlotSeries roots{"Root method", {}, {}, PlotStyle::dots},
        iso{"ISO 3382", {}, {}, PlotStyle::dots};
    for (const auto& row : tableOne)
    {
        auto file = sharedFile("rooms/measured/air_");
        const auto response = readAudio(file.concat(row.file).concat(".wav"));
        const auto ours = analyseResponse(response, {false, false, true}).channels[0];
        const auto root = ours.rootT60Seconds.value(), t30 = ours.broadband.t30Seconds.value();
        std::printf("| %s | %.3f | %.3f | %+.0f%% | %.3f | %.3f | %.3f | %.3f |\n", row.file,
                    row.rootSeconds, root, 100 * (root / row.rootSeconds - 1),
                    rootSecondsWithin(response, matchingCutSeconds(row.file)),
                    rootSecondsWithin(response, response.seconds()), row.isoSeconds, t30);
        roots.x.push_back(row.rootSeconds);
        roots.y.push_back(root);
        iso.x.push_back(row.isoSeconds);
        iso.y.push_back(t30);
    }
    printRootFinderComparison();
    save("roots", {"T60 of the Aachen rooms",
                   {"Kelly and Boland (s)", 0, 1},
                   {"Tailfit (s)", 0, 1},
                   {roots, iso, {"", {0, 1}, {0, 1}, PlotStyle::dashed}}});
}
} // namespace tailfit::test
