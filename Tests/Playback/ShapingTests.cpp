#include "Dsp/Random.h"
#include "Model/LayoutConversion.h"
#include "Model/PlainRoom.h"
#include "Playback/Levelling.h"
#include "Space/SpaceFixtures.h"
#include "Support/Catch.h"
#include "Synthesis/Draw.h"

namespace tailfit::test
{
namespace
{
/** One draw of a fitted stereo room, shaped in many ways. */
class Shaper
{
public:
    Signal with(std::initializer_list<std::string_view> assignments)
    {
        return maker.make({.room = room, .controls = controlsWith(assignments)}).signal;
    }

    std::shared_ptr<const Room> room = std::make_shared<const Room>(
        importedModel(madeUpMeasurement(Layout::stereo, 0.6), Keep::early));
    ResponseMaker maker;
    Signal plain = with({});

    double changeDb(const Signal& shaped, double fromSeconds, double toSeconds) const
    {
        return energyDbOf(partOf(shaped, 0, fromSeconds, toSeconds)) -
               energyDbOf(partOf(plain, 0, fromSeconds, toSeconds));
    }

    double changeDbAt(const Signal& shaped, double hz) const
    {
        return bandEnergyDbOf(shaped.channels[0], FilterBand::third(hz)) -
               bandEnergyDbOf(plain.channels[0], FilterBand::third(hz));
    }
};
} // namespace

TEST_CASE_METHOD(Shaper, "With nothing set, the response is the draw itself")
{
    const DrawOptions salted{1 + (uint64_t{room->salt} << 32)};
    CHECK((plain.channels == draw(modelledOf(*room), salted).signal.channels));
    CHECK_THROWS_WITH(maker.make({}), ContainsSubstring("no room"));
}

TEST_CASE_METHOD(Shaper, "Direct, early and tail each set their own part")
{
    const auto mixing = room->model().early.mixingSeconds;
    const auto shaped = with({"direct=-12", "early=6", "tail=-6"});
    CHECK(changeDb(shaped, -1, 0.002) == Approx(-12).margin(0.01));
    CHECK(changeDb(shaped, 0.004, 0.8 * mixing) == Approx(6).margin(0.01));
    CHECK(changeDb(shaped, 1.2 * mixing, 1) == Approx(-6).margin(0.01));

    CHECK(changeDb(with({"direct=-60"}), -1, 0.002) < -200);
    CHECK(changeDb(with({"tail=-60"}), 1.2 * mixing, 1) < -200);
}

TEST_CASE("A designed room's direct sound comes out whole, and leaves the floor's echo")
{
    const auto room = designRoom({.size = {30, 20, 9}, .t60Seconds = 0.6});
    const auto whole = makeResponse(room).signal;
    const auto without = makeResponse(room, controlsWith({"direct=-60"})).signal;
    const auto changeDb = [&](double from, double to)
    { return energyDbOf(partOf(without, 0, from, to)) - energyDbOf(partOf(whole, 0, from, to)); };
    CHECK(changeDb(-1, 0.0003) < -25);
    CHECK(changeDb(0.0008, 0.0025) == Approx(0).margin(0.2));
}

TEST_CASE_METHOD(Shaper, "The cuts are 3 dB down at their frequency, and tilt turns about 1 kHz")
{
    const auto cut = with({"low_cut=500", "high_cut=4000"});
    CHECK(changeDbAt(cut, 125) == Approx(-24).margin(1.5));
    CHECK(changeDbAt(cut, 500) == Approx(-3).margin(0.5));
    CHECK(changeDbAt(cut, 1400) == Approx(0).margin(0.2));
    CHECK(changeDbAt(cut, 4000) == Approx(-3).margin(0.5));

    for (const auto& [setting, slope] : {std::pair{"tilt=3", 3.0}, {"tilt=-1.5", -1.5}})
    {
        const auto tiltedSignal = with({setting});
        for (const auto hz : {125.0, 500.0, 1000.0, 4000.0, 8000.0})
            CHECK(changeDbAt(tiltedSignal, hz) == Approx(slope * std::log2(hz / 1000)).margin(0.7));
    }
}

TEST_CASE_METHOD(Shaper, "Attack fades the room in, and the gate ends it")
{
    const auto slow = with({"attack=200"});
    const auto makeUpDb = changeDb(slow, 0.2, 0.3);
    CHECK(changeDb(slow, -1, 0.002) == Approx(0).margin(0.01));
    CHECK(changeDb(slow, 0.005, 0.02) - makeUpDb < -30);
    CHECK(changeDb(slow, 0.095, 0.105) - makeUpDb == Approx(-6).margin(0.3));
    CHECK(changeDb(slow, 0.3, 1) - makeUpDb == Approx(0).margin(0.01));

    const auto gated = with({"gate=150"});
    CHECK(gated.seconds() == Approx(0.15 + leadSeconds));
    CHECK(changeDb(gated, 0, 0.14) == Approx(0).margin(0.01));
    CHECK(changeDb(gated, 0.149, 0.15) < -30);
}

TEST_CASE_METHOD(Shaper, "Attack keeps the loudness of whatever else is set")
{
    const auto loudnessDb = [](const Signal& signal)
    { return powerToDb(pinkLoudness(signal, Layout::stereo)); };
    for (const auto* other : {"decay=1", "decay=0.25", "gate=100", "tail=-60", "early=6"})
        for (const auto* attack : {"attack=20", "attack=1000"})
        {
            CAPTURE(other, attack);
            CHECK(loudnessDb(with({"direct=-60", other, attack})) ==
                  Approx(loudnessDb(with({"direct=-60", other}))).margin(0.05));
        }
    CHECK(energyDbOf(with({"direct=-60", "early=-60", "tail=-60", "attack=100"}).channels[0]) <
          -200);
}

TEST_CASE_METHOD(Shaper, "Reverse plays what can be heard backwards")
{
    auto reversed = with({"reverse=on"});
    CHECK(reversed.seconds() == Approx(0.6).epsilon(0.1));
    std::ranges::reverse(reversed.channels[0]);
    CHECK(correlationOf(reversed.channels[0], plain.channels[0]) > 0.9999);

    CHECK(with({"reverse=on", "gate=150"}).seconds() == Approx(0.15 + leadSeconds));
}

TEST_CASE_METHOD(Shaper, "Width runs from mono to wide at one energy, and the bass can be mono")
{
    const auto tailCorrelation = [](const Signal& signal, FilterBand band)
    { return bandCorrelationOf(partOf(signal, 0, 0.03), partOf(signal, 1, 0.03), band); };
    const auto energyOfBoth = [](const Signal& signal) {
        return dbToPower(energyDbOf(signal.channels[0])) +
               dbToPower(energyDbOf(signal.channels[1]));
    };

    for (const auto& [setting, correlation] : {std::pair{"width=0", 1.0}, {"width=2", -0.6}})
    {
        const auto shaped = with({setting});
        CHECK(tailCorrelation(shaped, {500, 8000}) == Approx(correlation).margin(0.05));
        CHECK(energyOfBoth(shaped) == Approx(energyOfBoth(plain)).epsilon(0.001));
    }

    const auto monoBass = with({"mono_bass=300"});
    CHECK(tailCorrelation(monoBass, FilterBand::octave(125)) > 0.95);
    CHECK(std::abs(tailCorrelation(monoBass, {1000, 8000})) < 0.1);
}

TEST_CASE_METHOD(Shaper, "Only a change of the draw draws again, and a kept draw is never stale")
{
    auto numReports = 0;
    const Progress counting([&](double, std::string_view) { return ++numReports > 0; });
    const auto drawsFor = [&](std::initializer_list<std::string_view> assignments)
    {
        numReports = 0;
        const ResponseRequest request{
            .room = room, .controls = controlsWith(assignments), .target = {.levelled = true}};
        CHECK((maker.make(request, counting).signal.channels ==
               ResponseMaker().make(request).signal.channels));
        return numReports > 0;
    };
    CHECK(drawsFor({}));
    CHECK_FALSE(drawsFor({"tilt=1", "gate=300", "mix=0.5"}));
    CHECK(drawsFor({"decay=0.5"}));
    CHECK(drawsFor({"decay=0.5", "seed=2"}));

    const Progress cancelling([](double, std::string_view) { return false; });
    CHECK_THROWS_AS(maker.make({.room = room, .target = {.levelled = true}}, cancelling),
                    Cancelled);
    CHECK_FALSE(drawsFor({"decay=0.5", "seed=2", "early=-3"}));
}

TEST_CASE("A preview of Size moves a reflection as a draw does, and keeps level and decay")
{
    auto model = plainRoom(0.8);
    model.channels[0].reflections = {{}, {.seconds = 0.03, .added = true}};
    ResponseRequest request{.room = sharedRoom(roomOf({model})), .controls = {}};
    request.target.levelled = true;
    ResponseMaker maker;
    maker.make(request);

    const auto size = GENERATE(0.82f, 1.2f);
    request.controls.set(Control::size, size);
    const auto preview = maker.preview(request).value().signal, full = maker.make(request).signal;
    const auto peakSeconds = [](const Signal& signal)
    {
        const auto& samples = signal.channels[0];
        const auto peak =
            std::ranges::max_element(samples, {}, [](float x) { return std::abs(x); });
        return static_cast<double>(peak - samples.begin()) / signal.sampleRate - leadSeconds;
    };
    CHECK(peakSeconds(full) == Approx(0.03 * size).margin(2e-4));
    CHECK(peakSeconds(preview) == Approx(0.03 * size).margin(2e-4));
    CHECK(worstError(octaveT30s(preview), 0.8) < 0.06);
    CHECK(energyDbOf(preview.channels[0]) == Approx(energyDbOf(full.channels[0])).margin(0.5));
}

TEST_CASE("A preview has the wanted decay and level, and leaves no trace in the next draw")
{
    ResponseRequest request{.room = sharedRoom(roomOf({plainRoom(0.8)}))};
    request.target.levelled = true;
    ResponseMaker maker;
    CHECK(!maker.preview(request));
    maker.make(request);
    CHECK(!maker.preview(request));

    const auto decay = GENERATE(0.6f, 1.25f);
    request.controls.set(Control::decay, decay);
    const auto preview = maker.preview(request).value().signal;
    for (const auto& [control, value] :
         {std::pair{Control::decay, 2.0f}, {Control::size, 1.3f}, {Control::density, 1.1f}})
    {
        auto other = request;
        other.controls.set(control, value);
        CHECK(!maker.preview(other));
    }

    const auto full = maker.make(request).signal;
    CHECK((full.channels == ResponseMaker().make(request).signal.channels));
    CHECK(worstError(octaveT30s(preview), 0.8 * decay) < 0.06);
    CHECK(energyDbOf(preview.channels[0]) == Approx(energyDbOf(full.channels[0])).margin(0.2));
    CHECK(correlationOf(partOf(preview, 0, 0, 0.5), partOf(full, 0, 0, 0.5)) > 0.95);
}

TEST_CASE("Any controls on any two rooms give a finite response in the layout asked for", "[slow]")
{
    std::vector<ResponseRequest> rooms{
        {std::make_shared<const Room>(designRoom({.size = {3, 2, 2}, .diffusion = 0.2}))}};
    for (const auto& layout : {Layout::mono, Layout::trueStereo, Layout::fuma, Layout::surround51})
    {
        auto measurement = madeUpMeasurement(layout, 0.15);
        measurement.response.signal.sampleRate = layout == Layout::mono ? 22050 : 48000;
        const auto room = importedModel(measurement, Keep::early);

        rooms.push_back({.room = std::make_shared<const Room>(room),
                         .original = std::make_shared<Response>(measurement.response)});
    }

    // Higher orders of Ambisonics would only take longer.
    std::vector<Layout> layouts;
    for (const auto& row : layoutTable())
        if (row.layout == withoutMatrix(row.layout) && numChannelsOf(row.layout) <= 16)
            layouts.push_back(row.layout);

    Random random(3);
    for (int trial = 0; trial < 40; ++trial)
    {
        auto request = rooms[random.below(rooms.size())];
        request.partner = rooms[random.below(rooms.size())].room;
        request.target = {layouts[random.below(layouts.size())], 32000, random.below(2) == 0};
        for (const auto& info : controlTable())
            if (random.below(3) == 0)
                request.controls.set(
                    info.control, info.fromPosition(static_cast<float>(random.uniform(-0.3, 1.3))));

        CAPTURE(trial);
        const auto response = ResponseMaker().make(request);
        REQUIRE(response.layout == playedLayout(request));
        REQUIRE(response.signal.numChannels() == numChannelsOf(response.layout));
        for (const auto& channel : response.signal.channels)
        {
            CHECK(channel.size() == response.signal.numSamples());
            CHECK(energyDbOf(channel) < 60);
        }
    }
}
} // namespace tailfit::test
