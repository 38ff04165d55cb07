#include "Analysis/Onset.h"
#include "Api/SpaceOptions.h"
#include "Benchmarks/Space/Tables.h"
#include "Benchmarks/Table.h"
#include "Design/ImageSources.h"
#include "Dsp/Maths.h"
#include "Files/Audio/ReadMeasurement.h"
#include "Import/ImportRoom.h"
#include "Space/Directions.h"
#include "Space/SpaceFixtures.h"

#include <algorithm>
#include <numeric>
#include <set>

namespace tailfit::bench
{
using namespace test;

namespace
{
void printImageSourceRows(const std::string& name, const RoomDesign& design)
{
    // The simulation absorbs as at 1 kHz everywhere, so only a narrow band of the draw compares.
    constexpr FilterBand aroundOneKilohertz{850, 1180};
    constexpr double startSeconds = 0.03;
    const auto simulated = simulateImageSources(design, 1);
    const auto drawn =
        makeResponse(designRoom(design), Controls::asMeasured(), {Layout::ambix1}).signal;

    for (const auto& [axis, channel] : {std::pair("Length", 3u), {"Width", 1u}, {"Height", 2u}})
    {
        const auto drawnBand =
            filterBand(partOf(drawn, channel, startSeconds), drawn.sampleRate, aroundOneKilohertz);
        const auto reference = partOf(simulated, channel, startSeconds);
        printRow({name, axis, fixed(fallSeconds(drawnBand, drawn.sampleRate), 2, " s"),
                  fixed(fallSeconds({reference.begin(), reference.end()}, simulated.sampleRate), 2,
                        " s")});
    }
}

/** A figure of eight mixed from FuMa, with its onset at leadSeconds as in a draw. */
Signal mixFigureOfEight(const Signal& fuma, double turnDegrees, double tiltDegrees)
{
    const auto axis = directionAt(turnDegrees, tiltDegrees);
    std::vector<float> mixed(toSamples(leadSeconds, fuma.sampleRate));
    for (auto n = findOnset(fuma); n < fuma.numSamples(); ++n)
        mixed.push_back(static_cast<float>(axis.x * fuma.channels[1][n] +
                                           axis.y * fuma.channels[2][n] +
                                           axis.z * fuma.channels[3][n]));
    return {fuma.sampleRate, {mixed}};
}

std::string meanAndWorst(const std::vector<double>& errors, int numDecimals, const char* unit)
{
    const auto mean =
        std::accumulate(errors.begin(), errors.end(), 0.0) / static_cast<double>(errors.size());
    return fixed(mean, numDecimals, unit) + " (" + fixed(std::ranges::max(errors), numDecimals) +
           ")";
}

void printBFormatRow(const std::filesystem::path& path)
{
    constexpr double lateSeconds = 0.1, endSeconds = 1.5;
    const auto measurement = readMeasurement(path, {.layout = Layout::fuma});
    const auto room = importRoom(measurement);
    const auto rate = room.model().sampleRate;

    std::vector<double> levelErrorsDb, decayErrorsPercent;
    for (const auto& [turn, tilt] :
         {std::pair(0.0f, 0.0f), {45.0f, 0.0f}, {90.0f, 0.0f}, {0.0f, 90.0f}})
    {
        const auto controls = controlsWith({"mics=custom", "mic_pattern=1"})
                                  .set(Control::micTurn, turn)
                                  .set(Control::micTilt, tilt);
        const auto drawn = makeResponse(room, controls, {Layout::mono}).signal;
        const auto mixed = mixFigureOfEight(measurement.response.signal, turn, tilt);
        for (const auto hz : {500, 1000, 2000})
        {
            const auto band = FilterBand::octave(hz);
            const auto levelDb = [&](const Signal& signal)
            { return bandEnergyDbOf(partOf(signal, 0, lateSeconds, endSeconds), band, rate); };
            const auto t20Seconds = [&](const Signal& signal)
            { return fallSeconds(filterBand(partOf(signal, 0, 0, endSeconds), rate, band), rate); };
            levelErrorsDb.push_back(std::abs(levelDb(drawn) - levelDb(mixed)));
            decayErrorsPercent.push_back(100 * std::abs(t20Seconds(drawn) / t20Seconds(mixed) - 1));
        }
    }
    printRow({"`" + path.stem().string() + "`", meanAndWorst(levelErrorsDb, 1, " dB"),
              meanAndWorst(decayErrorsPercent, 0, "%")});
}
} // namespace

void printImageSourceTable()
{
    printHeader({"Room", "Axis", "Drawn", "Simulated"});
    printImageSourceRows("Box", deadFloorAndCeiling());

    RoomDesign cube{.size = {7, 7, 7}, .airAbsorbs = false, .diffusion = 0};
    parseMaterials("thin-carpet", cube);
    printImageSourceRows("Cube", cube);
}

void printBFormatTable(const std::filesystem::path& folder)
{
    printHeader({"Response", "Level after 100 ms", "T20"});
    for (const auto& path :
         std::set<std::filesystem::path>(std::filesystem::directory_iterator(folder), {}))
        if (path.stem().string().ends_with("_bformat"))
            printBFormatRow(path);
}
} // namespace tailfit::bench
