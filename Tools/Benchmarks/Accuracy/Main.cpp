// Draws the figures of docs/internals/model.md and docs/reference/accuracy.md.

#include "Analysis/Onset.h"
#include "Capture/DemoRoom.h"
#include "Dsp/FilterBank.h"
#include "Dsp/Random.h"
#include "Files/Audio/ReadMeasurement.h"
#include "Files/WholeFile.h"
#include "Fit/Preparation.h"
#include "Import/ImportRoom.h"
#include "Model/DecayCurve.h"
#include "Report/Plot.h"
#include "Synthesis/Draw.h"
#include "Wording/FindingText.h"

#include <cstdio>
#include <set>

using namespace tailfit;
namespace fs = std::filesystem;

namespace
{
Measurement noisyDemoRoom()
{
    Measurement measurement{{makeDemoRoom(), Layout::stereo}};
    Random random(1);
    for (auto& channel : measurement.response.signal.channels)
        for (auto& sample : channel)
            sample += static_cast<float>(dbToGain(-72) * random.gaussian());
    return measurement;
}

Plot bandPlot(const Measurement& measurement, const RoomModel& room, size_t band)
{
    const auto prepared = prepare(measurement.response.signal);
    const PaddedFft frame(room.sampleRate, -leadSeconds, prepared.signal.seconds());
    const auto filter = makeModelBank(frame)[band];
    Subband subband;
    filter.analyse(frame.transform(prepared.signal.channels[0]), subband);

    const auto& decay = room.channels[0].bands[band];
    const DecayCurve curve(decay), slopesAlone({decay.slopes, {}, 0, decay.startSeconds});
    const auto edges = CellSpacing::forBandwidth(filter.bandwidthHz()).edges(decay.startSeconds, 3);
    const auto energies = subband.energies(edges);

    PlotSeries measured{"Measured", {}, {}, PlotStyle::dots}, model{"Slopes × envelope"},
        slopes{"Slopes", {}, {}, PlotStyle::dashed}, noise{"Noise", {}, {}, PlotStyle::dashed};
    for (size_t cell = 0; cell < energies.size(); ++cell)
    {
        const auto from = edges[cell], to = edges[cell + 1];
        for (auto* series : {&measured, &model, &slopes, &noise})
            series->x.push_back(500 * (from + to));
        measured.y.push_back(powerToDb(square(prepared.peak) * energies[cell] / (to - from)));
        model.y.push_back(powerToDb(curve.energy(from, to) / (to - from)));
        slopes.y.push_back(powerToDb(slopesAlone.energy(from, to) / (to - from)));
        noise.y.push_back(powerToDb(decay.noisePower));
    }
    return {"One band at " + std::to_string(std::lround(filter.centreHz())) + " Hz",
            {"Time after the onset (ms)", 3, 3000, true},
            {"Power (dB)", noise.y[0] - 20},
            {measured, model, slopes, noise}};
}

void drawDemoFigures(const fs::path& folder)
{
    const auto measurement = noisyDemoRoom();
    const auto room = importRoom(measurement, {Keep::nothing});
    writeFile(folder / "band.svg", toSvg(bandPlot(measurement, room.model(), 17)));

    auto measured = measurement.response.signal;
    const auto wait = findOnset(measured) - toSamples(leadSeconds, measured.sampleRate);
    for (auto& channel : measured.channels)
        channel.erase(channel.begin(), channel.begin() + static_cast<ptrdiff_t>(wait));

    SpectrogramOptions options{0, 3};
    options.peakDb = spectrogramPeakDb(measured, options);
    writeFile(folder / "measured.svg", toSvg(spectrogramPlot(measured, "Measured", options)));
    writeFile(folder / "drawn.svg",
              toSvg(spectrogramPlot(draw(room.model()).signal, "Drawn", options)));
}

void drawRoomFigures(const fs::path& folder, const fs::path& rooms)
{
    PlotSeries t30{"T30", {}, {}, PlotStyle::dots}, edt{"EDT", {}, {}, PlotStyle::dots};
    const auto add =
        [](PlotSeries& series, std::optional<double> measured, std::optional<double> drawn)
    {
        if (measured && drawn)
        {
            series.x.push_back(*measured);
            series.y.push_back(*drawn);
        }
    };

    std::puts("| Room | Match | Warnings |\n|---|---|---|");
    for (const auto& path : std::set<fs::path>(fs::directory_iterator(rooms), {}))
    {
        const auto room = importRoom(readMeasurement(path), {Keep::nothing});
        std::printf("| %s | %.0f%% | %zu |\n", path.stem().string().c_str(),
                    100 * room.fidelity.score.value_or(0),
                    describe(room.findings, Severity::warning, Audience::command).size());
        for (const auto& band : room.fidelity.bands)
            if (band.hz >= 125)
            {
                add(t30, band.measuredT30Seconds, band.drawnT30Seconds);
                add(edt, band.measuredEdtSeconds, band.drawnEdtSeconds);
            }
    }

    const PlotSeries equal{"Equal", {0.03, 12}, {0.03, 12}, PlotStyle::dashed};
    const Plot plot{"Decay times in octaves, modelled early part",
                    {"Measured (s)", 0.03, 12, true},
                    {"Drawn (s)", 0.03, 12, true},
                    {edt, t30, equal},
                    560,
                    480};
    writeFile(folder / "decay-times.svg", toSvg(plot));
}
} // namespace

int main(int argc, char** argv)
try
{
    if (argc < 2 || argc > 3 || argv[1][0] == '-')
    {
        std::fputs("Usage: tailfit-accuracy FIGURE_FOLDER [FOLDER_OF_MEASURED_ROOMS]\n", stderr);
        return 2;
    }

    drawDemoFigures(argv[1]);
    if (argc == 3)
        drawRoomFigures(argv[1], argv[2]);
    return 0;
}
catch (const std::exception& error)
{
    std::fprintf(stderr, "tailfit-accuracy: %s\n", error.what());
    return 1;
}
