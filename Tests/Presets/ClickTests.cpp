#include "Dsp/Random.h"
#include "Edit/TailFlaws.h"
#include "Files/Preset/FactoryRooms.h"
#include "Model/DecayCurve.h"
#include "Space/SpaceFixtures.h"
#include "Support/Catch.h"
#include "Support/Fixtures.h"

namespace tailfit::test
{
namespace
{
/** Longer rooms take too long to draw for a quick test. */
constexpr double longestQuickRoomSeconds = 2;

std::vector<std::shared_ptr<const Room>> roomsUpTo(double longestSeconds)
{
    std::vector<std::shared_ptr<const Room>> rooms;
    for (const auto& entry : factoryRooms())
        if (auto room = loadFactoryRoom(entry);
            !factoryControls(entry) && decaySecondsAt(room.model(), 250) <= longestSeconds)
            rooms.push_back(std::make_shared<const Room>(std::move(room)));
    return rooms;
}

/** Moves each control of the model half of the time, and every other one that changes the response
    a tenth of the time. Half of the moves go to an end of the range. */
void checkRandomEdits(uint64_t numTrials, double longestSeconds)
{
    const auto rooms = roomsUpTo(longestSeconds);
    for (uint64_t trial = 0; trial < numTrials; ++trial)
    {
        Random random(trial);
        ResponseRequest request{.room = rooms[trial % rooms.size()],
                                .target = {Layout::stereo, 24000, true}};
        auto settings = request.room->info.name;
        for (const auto& info : controlTable())
        {
            const auto isMain = info.control == Control::decay || info.control == Control::size ||
                                info.control == Control::density || info.control == Control::morph;
            if (info.stage == ControlStage::live || random.uniform() > (isMain ? 0.5 : 0.1))
                continue;

            const auto position = std::clamp(random.uniform(-0.5, 1.5), 0.0, 1.0);
            request.controls.set(info.control, info.fromPosition(static_cast<float>(position)));
            settings +=
                " " + std::string(info.id) + "=" + std::to_string(request.controls[info.control]);
        }
        if (request.controls.isOn(Control::morph))
        {
            request.partner = rooms[random.below(rooms.size())];
            settings += " towards " + request.partner->info.name;
        }

        const auto flaws = findTailFlaws(request);
        INFO("Trial " << trial << ", " << settings << ": " << flaws.text());
        CHECK_FALSE(flaws.isAudible());
    }
}
} // namespace

TEST_CASE("The detector finds a click and a hole, and passes plain noise")
{
    const auto noise = decayingNoise(24000, 1, 1.2, 1, 3);
    const auto scaled = [&](double fromSeconds, double toSeconds, float gain)
    {
        auto signal = noise;
        for (auto n = toSamples(fromSeconds, 24000); n < toSamples(toSeconds, 24000); ++n)
            signal.channels[0][n] *= gain;
        return signal;
    };
    CHECK_FALSE(findTailFlaws(noise, {}).isAudible());

    const auto clicked = scaled(0.3, 0.302, 4);
    const auto click = findTailFlaws(clicked, {}),
               hole = findTailFlaws(scaled(0.5, 0.52, 0.3f), {});
    CHECK((click.isAudible() && hole.isAudible()));
    CHECK(click.clickSeconds == Approx(0.3).margin(0.003));
    CHECK(hole.holeSeconds == Approx(0.51).margin(0.01));

    // A room's own echo is no flaw, unless it is at the wrong time.
    CHECK_FALSE(findTailFlaws(clicked, std::array{PlainDraw{clicked}}).isAudible());
    CHECK(findTailFlaws(clicked, std::array{PlainDraw{clicked, 2}}).isAudible());
}

TEST_CASE("No setting of the controls puts a click or a hole in the tail", "[slow]")
{
    checkRandomEdits(40, longestQuickRoomSeconds);
}

TEST_CASE("No factory setting has a click or a hole, nor any room when shortened and enlarged",
          "[slow]")
{
    const auto hardest = Controls().set(Control::decay, 0.5f).set(Control::size, 2);
    for (const auto& entry : factoryRooms())
    {
        const ResponseRequest request{.room = std::make_shared<const Room>(loadFactoryRoom(entry)),
                                      .controls = factoryControls(entry).value_or(hardest),
                                      .target = {Layout::stereo, 24000, true}};

        // In a large room the first reflections come late, and stand out of silence as they should.
        const auto flaws = findTailFlaws(request, request.room->model().early.mixingSeconds *
                                                      request.controls[Control::size]);
        INFO(entry.name << ": " << flaws.text());
        CHECK_FALSE(flaws.isAudible());
    }
}

TEST_CASE("The shortest rooms end without a thump, and their bass shortens with Decay")
{
    const auto room = loadFactoryRoom(*findFactoryRoom(GENERATE("Living Room", "Vocal Booth")));
    const auto lateBassDb = [&](float decay)
    {
        auto drawn = makeResponse(room, Controls::asMeasured().set(Control::decay, decay)).signal;
        auto& samples = drawn.channels[0];
        samples.resize(toSamples(1, drawn.sampleRate));
        samples = filterBand(samples, drawn.sampleRate, {45, 350});
        return energyDbOf(partOf(drawn, 0, 0.08)) - energyDbOf(samples);
    };
    CAPTURE(room.info.name);
    CHECK(lateBassDb(0.5f) < lateBassDb(1) - 3);
    CHECK(lateBassDb(0.25f) < lateBassDb(1) - 6);
}

TEST_CASE("Clicks and holes in many settings of all rooms", "[.][exhaustive]")
{
    checkRandomEdits(320, longestResponseSeconds);
}
} // namespace tailfit::test
