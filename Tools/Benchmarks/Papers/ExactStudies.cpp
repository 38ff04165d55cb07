#include "Benchmarks/Papers/Studies.h"
#include "Fit/Exact/AuthorsFits.h"
#include "Fit/Exact/DenseReferences.h"
#include "Fit/Exact/ExactEm.h"
#include "Fit/Exact/FitExact.h"
#include "Fit/Exact/KnownRoom.h"
#include "Model/DecayCurve.h"

#include <array>
#include <cstdio>

namespace tailfit::test
{
namespace
{
Plot convergencePlot(const AuthorsFit& theirs)
{
    const auto& samples = theirs.response.channels[0];
    const auto best = estimateExact(samples, {.tolerance = 1e-5}).logLikelihood();
    Plot plot{"Exact EM on " + theirs.name,
              {"Iteration"},
              {"Log-likelihood below the maximum", 1e-3, 100, true}};
    for (const auto accelerated : {true, false})
    {
        const auto fit = estimateExact(
            samples, {.tolerance = 1e-3, .mostIterations = 40, .accelerated = accelerated});
        auto& series = plot.series.emplace_back();
        series.label = accelerated ? "Accelerated" : "M-step only";
        series.style = PlotStyle::lineWithDots;
        for (const auto value : fit.logLikelihoods)
            if (best - value > 1e-3)
            {
                series.x.push_back(static_cast<double>(series.y.size()));
                series.y.push_back(best - value);
            }
    }
    return plot;
}

void printDenseComparison(const AuthorsFit& theirs)
{
    const auto& samples = theirs.response.channels[0];
    double dense = 0, banded = 0;
    const auto denseSeconds =
        cpuSecondsOf([&] { dense = denseLogLikelihood(samples, theirs.model); });
    const auto bandedSeconds =
        cpuSecondsOf([&] { banded = exactLogLikelihood(samples, theirs.model); });
    std::printf("\nOn %s the dense likelihood differs by %.1g and takes %.0f times as long.\n",
                theirs.name.c_str(), dense - banded, denseSeconds / bandedSeconds);
}

double errorOfExact(const Signal& room, size_t numDecayTaps)
{
    const auto model = estimateExact(room.channels[0], {.numDecayTaps = numDecayTaps}).model;
    return knownT60Error([&](double hz) { return model.t60Seconds(hz, room.sampleRate); });
}

/** Reads the slopes, because T30 in so small a room would be mostly that of the early envelope. */
double errorOfOctaves(const Signal& room)
{
    const auto bands = fitExact({room}, EarlyPart::modelled).sound.model.channels[0].bands;
    const auto t60Of = [&](size_t b)
    { return bands[b].slopes.empty() ? 0 : bands[b].slopes[0].t60Seconds; };
    return knownT60Error(
        [&](double hz)
        {
            size_t b = 1;
            while (b + 1 < bands.size() && bandCentreHz(b) < hz)
                ++b;
            const auto low = bandCentreHz(b - 1), high = bandCentreHz(b);
            return std::lerp(t60Of(b - 1), t60Of(b), std::min(1.0, (hz - low) / (high - low)));
        });
}

double errorOfSubband(const Signal& room)
{
    const auto preset = fitSubband({room}, EarlyPart::modelled).sound.model;
    return knownT60Error([&](double hz) { return decaySecondsAt(preset, hz); });
}

struct NoiseMethod
{
    const char* name;
    double (*errorOn)(const Signal&);
};

constexpr std::array noiseMethods{
    NoiseMethod{"Exact", [](const Signal& room) { return errorOfExact(room, 10); }},
    NoiseMethod{"Exact by octaves", errorOfOctaves}, NoiseMethod{"Subband", errorOfSubband},
    NoiseMethod{"Baseline", [](const Signal& room) { return errorOfExact(room, 1); }}};
} // namespace

void studyAuthorsFits(const FigureSink& save)
{
    std::puts(
        "| Response | Samples | Published | At their parameters | Own fit | With their taps | "
        "Iterations | Diagonals | CPU seconds |\n|---|---|---|---|---|---|---|---|---|");
    const auto fits = readAuthorsFits();
    for (const auto& theirs : fits)
    {
        const auto& samples = theirs.response.channels[0];
        ExactEstimate ours;
        const auto seconds = cpuSecondsOf([&] { ours = estimateExact(samples); });
        const auto alike = estimateExact(samples, {.numColourTaps = theirs.model.g.size()});
        std::printf("| %s | %zu | %.3f | %+.3f | %+.2f | %+.2f | %zu | %zu | %.2f |\n",
                    theirs.name.c_str(), ours.numSamples, theirs.logLikelihood,
                    exactLogLikelihood(samples, theirs.model) - theirs.logLikelihood,
                    ours.logLikelihood() - theirs.logLikelihood,
                    alike.logLikelihood() - theirs.logLikelihood, ours.iterations(),
                    ours.numDiagonals, seconds);
    }
    printDenseComparison(fits.back());
    save("exact-convergence", convergencePlot(fits.back()));
}

void studyNoise(const FigureSink& save)
{
    constexpr uint64_t numRooms = 20;
    Plot plot{"Error of T60 against frequency", {"Signal-to-noise ratio (dB)"}, {"Error (%)", 0}};
    std::printf("| SNR (dB) |");
    for (const auto& method : noiseMethods)
    {
        std::printf(" %s |", method.name);
        plot.series.push_back({method.name, {}, {}, PlotStyle::lineWithDots});
    }
    std::puts("\n|---|---|---|---|---|");

    for (const auto snrDb : {0.0, 10.0, 20.0, 30.0, 40.0, 50.0})
    {
        std::array<Spread, noiseMethods.size()> errors;
        for (uint64_t seed = 1; seed <= numRooms; ++seed)
        {
            const auto room = drawKnownRoom(snrDb, seed);
            for (size_t m = 0; m < errors.size(); ++m)
                errors[m].add(100 * noiseMethods[m].errorOn(room));
        }

        std::printf("| %.0f |", snrDb);
        for (size_t m = 0; m < errors.size(); ++m)
        {
            std::printf(" %.1f ± %.1f |", errors[m].mean(), std::sqrt(errors[m].variance()));
            plot.series[m].x.push_back(snrDb);
            plot.series[m].y.push_back(errors[m].mean());
        }
        std::puts("");
    }
    save("exact-noise", plot);
}
} // namespace tailfit::test
