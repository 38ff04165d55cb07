#include "Analysis/RoomAcoustics.h"
#include "Benchmarks/Papers/Studies.h"
#include "Dsp/Maths.h"
#include "Fit/LateReverb.h"

#include <cstdio>
#include <numeric>

namespace tailfit::test
{
namespace
{
Plot armaPlot(const LateReverb& model)
{
    constexpr size_t samplesPerPoint = 16;
    const auto rate = model.room.sampleRate;
    const auto powers = model.powers();
    const auto drawn = levelCurve(drawLateReverb(model, 1), 0, samplesPerPoint / rate).levelsDb;

    PlotSeries draw{"One draw"}, arma{"ARMA(7,2)"}, theory{"Theory", {}, {}, PlotStyle::dashed};
    for (size_t n = 0; n < powers.size(); n += samplesPerPoint)
    {
        const auto point = n / samplesPerPoint;
        const auto power = model.room.powerAt(n);
        for (auto* series : {&draw, &arma, &theory})
            series->x.push_back(1000 * static_cast<double>(n) / rate);
        draw.y.push_back(point < drawn.size() ? drawn[point] : std::nan(""));
        arma.y.push_back(powerToDb(powers[n]));
        theory.y.push_back(power > 0 ? powerToDb(power) : std::nan(""));
    }
    return {"Late reverberation, 10 × 6.6 × 3 m, T60 = 0.25 s",
            {"Time (ms)"},
            {"Power (dB)"},
            {draw, arma, theory}};
}
} // namespace

void studyArma(const FigureSink& save)
{
    constexpr DiffuseRoom shoebox{198, 231.6, 0.25, 16000};
    std::puts("| Orders | T30 of the model (ms) | T30 of 20 draws (ms) | Energy against "
              "theory (dB) |\n|---|---|---|---|");
    for (const auto& [p, q] : {std::pair<size_t, size_t>{7, 2}, {12, 2}, {7, 0}, {20, 0}})
    {
        const auto model = fitLateReverb(shoebox, p, q);
        Spread t30;
        for (uint64_t seed = 1; seed <= 20; ++seed)
        {
            const auto result = analyseResponse(drawLateReverb(model, seed), {false, false, false});
            t30.add(1000 * result.channels[0].broadband.t30Seconds.value());
        }
        const auto powers = model.powers();
        const auto energy = std::accumulate(powers.begin(), powers.end(), 0.0);
        std::printf("| ARMA(%zu,%zu) | %.0f | %.0f ± %.0f | %+.1f |\n", p, q,
                    1000 * model.t30Seconds().value(), t30.mean(), std::sqrt(t30.variance()),
                    powerToDb(energy / shoebox.variance()));
    }
    save("arma", armaPlot(fitLateReverb(shoebox)));
}
} // namespace tailfit::test
