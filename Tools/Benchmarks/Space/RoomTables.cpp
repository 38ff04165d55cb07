#include "Api/SpaceOptions.h"
#include "Benchmarks/Space/Tables.h"
#include "Benchmarks/Table.h"
#include "Dsp/Error.h"
#include "Dsp/Maths.h"
#include "Files/Preset/FactoryRooms.h"
#include "Space/SpaceFixtures.h"

#include <algorithm>

namespace tailfit::bench
{
using namespace test;

namespace
{
/** Where the tail is taken to start. The direct sound and first reflections are not diffuse. */
constexpr double tailStartSeconds = 0.1;
constexpr size_t lfeChannel = 3;

Room factoryRoomNamed(const std::string& name)
{
    const auto* room = findFactoryRoom(name);
    if (room == nullptr)
        throw Error("there is no factory room " + name);
    return loadFactoryRoom(*room);
}

Signal drawAt48k(const Room& room, std::optional<Layout> layout,
                 const Controls& controls = Controls::asMeasured())
{
    return makeResponse(room, controls, {layout, 48000}).signal;
}

std::span<const float> tailOf(const Signal& response, size_t channel)
{
    return partOf(response, channel, tailStartSeconds);
}

void keepLargest(double& largest, double value)
{
    largest = std::max(largest, std::abs(value));
}

void printMonoToStereoRows()
{
    double worstDb = 0, correlation = 0;
    for (const auto* name : {"Auditorium", "School Hallway", "Living Room"})
    {
        const auto room = factoryRoomNamed(name);
        const auto mono = drawAt48k(room, Layout::mono), stereo = drawAt48k(room, Layout::stereo);
        auto mid = stereo.channels[0];
        for (size_t n = 0; n < mid.size(); ++n)
            mid[n] = (mid[n] + stereo.channels[1][n]) / std::sqrt(2.0f);
        for (const auto band : middleThirds())
            keepLargest(worstDb,
                        bandEnergyDbOf(mid, band) - bandEnergyDbOf(mono.channels[0], band));
        keepLargest(correlation, correlationOf(tailOf(stereo, 0), tailOf(stereo, 1)));
    }
    printRow({"Auditorium, School Hallway and Living Room, from mono to `stereo`",
              "(L + R)/√2 against the mono draw, in any third-octave", fixed(worstDb, 1, " dB")});
    printRow({"The same", "Correlation of the tails of L and R", fixed(correlation, 2)});
}

void printSurroundRows()
{
    double worstDb = 0, correlation = 0;
    for (const auto* name : {"Auditorium", "Lecture Room"})
    {
        const auto drawn = drawAt48k(factoryRoomNamed(name), Layout::surround714);
        for (size_t a = 0; a < drawn.numChannels(); ++a)
            for (size_t b = 0; b < a; ++b)
                if (a != lfeChannel && b != lfeChannel)
                {
                    keepLargest(worstDb,
                                energyDbOf(tailOf(drawn, a)) - energyDbOf(tailOf(drawn, b)));
                    keepLargest(correlation, correlationOf(tailOf(drawn, a), tailOf(drawn, b)));
                }
    }
    printRow({"Auditorium and Lecture Room, to `7.1.4`",
              "Difference in level between the tails of two speakers", fixed(worstDb, 1, " dB")});
    printRow({"The same", "Correlation of the tails of two speakers", fixed(correlation, 2)});
}

void printAmbisonicsRow()
{
    const auto drawn = drawAt48k(roomWithT60(2), Layout::ambix3);
    double worstDb = 0;
    for (size_t c = 1; c < drawn.numChannels(); ++c)
    {
        const auto order = std::floor(std::sqrt(static_cast<double>(c)));
        keepLargest(worstDb, energyDbOf(tailOf(drawn, c)) - energyDbOf(tailOf(drawn, 0)) +
                                 powerToDb(2 * order + 1));
    }
    printRow({"Test room at 2 s, to `ambix3`",
              "Power of a channel's tail against 1/(2n + 1) of W, for order n",
              fixed(worstDb, 2, " dB")});
}

Signal drawPair(const Room& room, const std::string& mics, int seed)
{
    auto controls = Controls::asMeasured().set(Control::seed, static_cast<float>(seed));
    parseMics(mics, controls);
    return drawAt48k(room, Layout::stereo, controls);
}

/** The largest distance from the expected coherence, over the third-octaves and seeds 1 to 3. */
template <typename CoherenceAtHz>
double worstCoherenceError(const Room& room, const std::string& mics, CoherenceAtHz expected)
{
    double worst = 0;
    for (int seed = 1; seed <= 3; ++seed)
    {
        const auto pair = drawPair(room, mics, seed);
        for (const auto band : middleThirds())
            keepLargest(worst, bandCorrelationOf(tailOf(pair, 0), tailOf(pair, 1), band) -
                                   expected(band.centreHz()));
    }
    return worst;
}

void printSpacedPairRow(const std::string& name, const Room& room)
{
    std::vector row{name};
    for (const auto metres : {0.1, 0.3, 1.0})
    {
        const auto sinc = [metres](double hz)
        {
            const auto x = twoPi * hz * metres / speedOfSound;
            return std::sin(x) / x;
        };
        row.push_back(fixed(worstCoherenceError(room, "spaced:" + fixed(metres, 1), sinc), 2));
    }
    printRow(row);
}
} // namespace

void printLayoutTable()
{
    printHeader({"Draw", "Measure", "Worst"});
    printMonoToStereoRows();
    printSurroundRows();
    printAmbisonicsRow();
}

void printSpacedPairTable()
{
    printHeader({"Room", "`spaced:0.1`", "`spaced:0.3`", "`spaced:1`"});
    for (const auto seconds : {8.0, 4.0, 2.0})
        printSpacedPairRow("Test room at " + fixed(seconds, 0, " s"), roomWithT60(seconds));
    printSpacedPairRow("York Minster", factoryRoomNamed("York Minster"));
}

void printCoincidentPairTable()
{
    printHeader({"`--mics`", "Formula", "Whole tail, seed 1", "Worst error in a third-octave"});
    const auto room = roomWithT60(4);
    const auto printPair = [&](const std::string& mics, double degrees, double pattern)
    {
        const auto omni = square(1 - pattern), eight = square(pattern) / 3;
        const auto formula = (omni + eight * std::cos(degrees * pi / 180)) / (omni + eight);
        const auto pair = drawPair(room, mics, 1);
        printRow({"`" + mics + "`", fixed(formula, 2),
                  fixed(correlationOf(tailOf(pair, 0), tailOf(pair, 1)), 3),
                  fixed(worstCoherenceError(room, mics, [=](double) { return formula; }), 2)});
    };
    printPair("xy", 90, 0.5);
    printPair("pair:0,180,0.5", 180, 0.5);
    printPair("blumlein", 90, 1);
}

void printDesignTable()
{
    std::vector<std::string> titles{"`--t60`"}, errors{"Error"};
    for (const auto seconds : {0.25, 0.5, 1.0, 2.0, 4.0, 8.0})
    {
        const auto room = roomWithT60(seconds);
        double worst = 0;
        for (const auto* seed : {"seed=1", "seed=2", "seed=3", "seed=4"})
            keepLargest(worst,
                        worstError(octaveT30s(drawAt48k(room, {}, controlsWith({seed}))), seconds));
        titles.push_back(fixed(seconds, seconds < 1 ? 2 : 0, " s"));
        errors.push_back(fixed(100 * worst, 1, "%"));
    }
    printHeader(titles);
    printRow(errors);
}

void printMorphTable()
{
    ResponseRequest request{std::make_shared<const Room>(roomWithT60(0.5)),
                            std::make_shared<const Room>(roomWithT60(8))};
    std::vector<std::string> titles{"`--set morph=`"}, ranges{"T30"};
    for (const auto amount : {0.25f, 0.5f, 0.75f})
    {
        request.controls.set(Control::morph, amount);
        const auto [shortest, longest] =
            std::ranges::minmax(octaveT30s(ResponseMaker().make(request).signal));
        titles.push_back(fixed(amount, 2));
        ranges.push_back(fixed(shortest, 2) + " to " + fixed(longest, 2, " s"));
    }
    printHeader(titles);
    printRow(ranges);
}
} // namespace tailfit::bench
