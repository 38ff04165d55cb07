#include "Benchmarks/Space/Tables.h"
#include "Benchmarks/Table.h"
#include "Files/Preset/FactoryRooms.h"
#include "Space/ArrayMeasures.h"
#include "Space/Directions.h"
#include "Space/MicrophoneArray.h"
#include "Space/SpaceFixtures.h"

namespace tailfit::bench
{
namespace
{
Signal drawArrayAt(const Room& room, const Layout& array, double sampleRate, int seed = 1)
{
    const auto controls = Controls::asMeasured().set(Control::seed, static_cast<float>(seed));
    return makeResponse(room, controls, {array, sampleRate}).signal;
}

constexpr std::array coherenceArrays{"line:4,0.05", "circle:8,0.1", "line:8,0.2"};

void printArrayCoherenceRow(const std::string& name, const Room& room)
{
    std::vector row{name};
    for (const auto* mics : coherenceArrays)
    {
        const auto array = parseArray(mics);
        double worst = 0, numBands = 0, numWithin = 0;
        for (int seed = 1; seed <= 3; ++seed)
        {
            const auto drawn = drawArrayAt(room, array, 24000, seed);
            for (const auto band : test::middleThirds())
            {
                const auto error = test::worstDiffuseError(drawn, test::positionsOf(array), band);
                worst = std::max(worst, error);
                numBands += 1;
                numWithin += error < 0.1 ? 1 : 0;
            }
        }
        row.push_back(fixed(worst, 2) + " (" + fixed(100 * numWithin / numBands, 0, "%)"));
    }
    printRow(row);
}
} // namespace

void printArrayDelayTable()
{
    printHeader({"Rate", "Direct sound", "Floor reflection"});
    const auto array = parseArray("circle:8,0.1");
    const auto positions = test::positionsOf(array);
    for (const auto rate : {8000.0, 16000.0, 48000.0})
    {
        std::array<double, 2> worst{};
        for (int step = 0; step < 12; ++step)
        {
            const auto offset = directionAt(31.0 * step) * (0.3 + 0.2 * step);
            const RoomDesign design{.size = {9, 8, 4.5},
                                    .t60Seconds = 0.4,
                                    .source = {{4.2 + offset.x, 3.7 + offset.y, 1.2}},
                                    .listener = {{4.2, 3.7, 1.2}},
                                    .airAbsorbs = false};
            const auto drawn = drawArrayAt(designRoom(design), array, rate);
            for (const auto isFromFloor : {false, true})
            {
                const auto arrivals = test::simulatedArrivals(design, positions, rate, isFromFloor);
                auto& error = worst[isFromFloor ? 1 : 0];
                for (size_t c = 0; c < arrivals.size(); ++c)
                    error =
                        std::max(error, std::abs(test::peakNear(drawn.channels[c], arrivals[c]) -
                                                 arrivals[c]));
            }
        }
        printRow({fixed(rate / 1000, 0, " kHz"), fixed(worst[0], 2), fixed(worst[1], 2)});
    }
}

void printArrayCoherenceTable()
{
    printHeader({"Room", coherenceArrays[0], coherenceArrays[1], coherenceArrays[2]});
    for (const auto t60 : {4.0, 2.0, 1.0, 0.5})
        printArrayCoherenceRow("Test room at " + fixed(t60, 1, " s"), test::roomWithT60(t60));
    for (const auto* name : {"York Minster", "Auditorium"})
        printArrayCoherenceRow(name, loadFactoryPreset(*findFactoryRoom(name)).room);
}
} // namespace tailfit::bench
