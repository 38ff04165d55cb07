#include "Playback/Placement.h"
#include "Space/SpaceFixtures.h"
#include "Support/Catch.h"

namespace tailfit::test
{
namespace
{
/** One draw of a room, with its source moved in many ways. */
struct Stage
{
    explicit Stage(Room room, std::optional<Layout> layout = {})
        : request{.room = std::make_shared<const Room>(std::move(room)), .target = {layout}}
    {
    }

    Signal with(std::initializer_list<std::string_view> assignments)
    {
        request.controls = controlsWith(assignments);
        return maker.make(request).signal;
    }

    ResponseRequest request;
    ResponseMaker maker;
};

Room hallWithSourceAt(double metres)
{
    return designRoom({.size = {40, 24, 14},
                       .t60Seconds = 1.2,
                       .source = Vector3{20 + metres / 2, 11, 5},
                       .listener = Vector3{20 - metres / 2, 11, 5}});
}

double levelBetweenDb(const Signal& signal, size_t channel, double fromSeconds, double toSeconds)
{
    return energyDbOf(partOf(signal, channel, fromSeconds, toSeconds));
}

double peakSecondsOf(const Signal& signal, size_t channel, double fromSeconds, double toSeconds)
{
    const auto part = partOf(signal, channel, fromSeconds, toSeconds);
    const auto peak = std::ranges::max_element(part, {}, square<float>) - part.begin();
    return fromSeconds + static_cast<double>(peak) / signal.sampleRate;
}
} // namespace

TEST_CASE("Distance gives the direct sound and the first reflection of a source that was moved")
{
    const auto factor = GENERATE(0.25, 0.5, 2.0);
    const auto placed = Stage(hallWithSourceAt(8)).with({"distance=" + std::to_string(factor)});
    const auto moved = Stage(hallWithSourceAt(8 * factor)).with({});
    CAPTURE(factor);

    for (const auto hz : {1000.0, 8000.0, 16000.0})
    {
        const auto directDb = [&](const Signal& signal)
        { return bandEnergyDbOf(partOf(signal, 0, -leadSeconds, 0.003), FilterBand::third(hz)); };
        CHECK(directDb(placed) == Approx(directDb(moved)).margin(hz > 10000 ? 1.5 : 0.5));
    }

    const auto floorSeconds = (std::hypot(8 * factor, 10) - 8 * factor) / speedOfSound;
    const auto from = floorSeconds - 0.002, to = floorSeconds + 0.002;
    CHECK(peakSecondsOf(placed, 0, 0.003, to) == Approx(floorSeconds).margin(1e-4));
    CHECK(levelBetweenDb(placed, 0, from, to) ==
          Approx(levelBetweenDb(moved, 0, from, to)).margin(1));
}

TEST_CASE("Clarity falls with distance in any room, and the decay time stays")
{
    const auto isMeasured = GENERATE(false, true);
    Stage stage(isMeasured ? importedModel(madeUpMeasurement(Layout::stereo, 0.8), Keep::early)
                           : roomWithT60(0.8));
    const auto plain = octaveT30s(stage.with({"direct=off"}));
    auto lastClarityDb = 100.0;
    for (const auto* setting :
         {"distance=0.25", "distance=0.5", "distance=1", "distance=2", "distance=4"})
    {
        CAPTURE(isMeasured, setting);
        const auto placed = stage.with({setting});
        const auto clarityDb =
            levelBetweenDb(placed, 0, -leadSeconds, 0.05) - levelBetweenDb(placed, 0, 0.05, 10);
        CHECK(clarityDb < std::exchange(lastClarityDb, clarityDb) + 0.3);
        const auto times = octaveT30s(stage.with({setting, "direct=off"}));
        for (size_t octave = 0; octave < times.size(); ++octave)
            CHECK(times[octave] == Approx(plain[octave]).epsilon(0.05));
    }
}

TEST_CASE("With Direct off, a further source is less clear, on a send and on an insert")
{
    const auto t60Seconds = GENERATE(0.25, 0.8, 2.5);
    Stage stage(roomWithT60(t60Seconds));
    stage.request.target.levelled = true;
    auto lastSendDb = 100.0, lastInsertDb = 100.0;
    for (const auto* setting :
         {"distance=0.25", "distance=0.5", "distance=1", "distance=2", "distance=4"})
    {
        CAPTURE(t60Seconds, setting);
        const auto placed = stage.with({setting, "direct=off"});
        const auto earlyDb = levelBetweenDb(placed, 0, -leadSeconds, 0.05);
        const auto lateDb = levelBetweenDb(placed, 0, 0.05, 10);
        const auto sendDb = earlyDb - lateDb;
        const auto insertDb = powerToDb(4 + dbToPower(earlyDb)) - lateDb; // A mix of 30 %.
        CHECK(sendDb < std::exchange(lastSendDb, sendDb) - 0.5);
        CHECK(insertDb < std::exchange(lastInsertDb, insertDb) - 1.5);
    }
}

TEST_CASE("The least move of the source changes next to nothing")
{
    Stage stage(roomWithT60(0.4), Layout::stereo);
    const auto plain = stage.with({}), nudged = stage.with({"distance=1.0001", "pan=0.001"});
    for (size_t c = 0; c < 2; ++c)
        CHECK(correlationOf(partOf(plain, c, 0, 0.3), partOf(nudged, c, 0, 0.3)) > 0.9999);
}

TEST_CASE("Pan moves the early part between speakers by level and time, and not the tail")
{
    const auto layout = GENERATE(Layout::stereo, Layout::trueStereo, Layout::surround51);
    Stage stage(roomWithT60(0.4), layout);
    const auto plain = stage.with({}), panned = stage.with({"pan=1"});
    const auto balanceDb = [](const Signal& signal, double from, double to)
    { return levelBetweenDb(signal, 1, from, to) - levelBetweenDb(signal, 0, from, to); };
    const auto lagSeconds = [](const Signal& signal)
    {
        return peakSecondsOf(signal, 0, -leadSeconds, 0.002) -
               peakSecondsOf(signal, 1, -leadSeconds, 0.002);
    };

    CAPTURE(layoutName(layout));
    CHECK(balanceDb(panned, -leadSeconds, 0.002) > balanceDb(plain, -leadSeconds, 0.002) + 11);
    CHECK(balanceDb(panned, 0.004, 0.02) > balanceDb(plain, 0.004, 0.02) + 8);
    CHECK(balanceDb(stage.with({"pan=-0.5"}), 0.004, 0.02) < balanceDb(plain, 0.004, 0.02) - 4);
    if (layout == Layout::stereo)
        CHECK(lagSeconds(panned) - lagSeconds(plain) == Approx(0.0006).margin(5e-5));
    for (const size_t c : {0, 1})
    {
        CHECK(correlationOf(partOf(plain, c, 0.08, 0.3), partOf(panned, c, 0.08, 0.3)) > 0.9999);
        CHECK(levelBetweenDb(panned, c, 0.08, 1) ==
              Approx(levelBetweenDb(plain, c, 0.08, 1)).margin(0.01));
    }
}

TEST_CASE("Pan turns the direct sound in Ambisonics, and does nothing in mono")
{
    const auto panned = Stage(roomWithT60(0.3), Layout::ambix2).with({"pan=-1"});
    const auto overOmni = [&](size_t acn)
    {
        const auto peak = toSamples(leadSeconds, panned.sampleRate);
        return panned.channels[acn][peak] / panned.channels[0][peak];
    };
    CHECK(overOmni(1) == Approx(std::sqrt(0.5)).margin(0.02));
    CHECK(overOmni(3) == Approx(std::sqrt(0.5)).margin(0.02));
    CHECK(overOmni(4) == Approx(std::sqrt(0.75)).margin(0.02));

    Stage mono(roomWithT60(0.3));
    CHECK(mono.with({"pan=1", "tail=-1"}).channels == mono.with({"tail=-1"}).channels);
}
} // namespace tailfit::test
