#include "Analysis/Onset.h"
#include "Model/RoomParts.h"
#include "Space/SpaceFixtures.h"
#include "Support/Catch.h"

namespace tailfit::test
{
namespace
{
struct EarlyImage
{
    double clarityDb, correlation;
};

EarlyImage earlyImageOf(const Signal& played)
{
    const auto levelDb = [&](double from, double to)
    {
        return powerToDb(dbToPower(energyDbOf(partOf(played, 0, from, to))) +
                         dbToPower(energyDbOf(partOf(played, 1, from, to))));
    };
    return {
        levelDb(-1, 0.05) - levelDb(0.05, 10),
        bandCorrelationOf(partOf(played, 0, -1, 0.08), partOf(played, 1, -1, 0.08), {350, 2800})};
}

/** Its first reflection is strong and in every channel, which no model of a diffuse field is. */
ResponseRequest requestWithEarlySamples(Layout layout)
{
    auto measurement = madeUpMeasurement(layout, 0.3);
    auto& signal = measurement.response.signal;
    const auto onset = findOnset(signal);
    for (auto& samples : signal.channels)
        samples.at(onset + toSamples(0.0036, 48000)) += 0.5f;
    return {.room = sharedRoom(importedModel(measurement, Keep::early)),
            .partner = sharedRoom(roomWithT60(0.4)),
            .controls = Controls(),
            .target = {Layout::stereo, 48000}};
}
} // namespace

TEST_CASE("No control of the draw has a step where it leaves its default")
{
    const auto layout = GENERATE(Layout::mono, Layout::stereo, Layout::ambix1);
    const auto request = requestWithEarlySamples(layout);
    ResponseMaker maker;
    const auto atRest = earlyImageOf(maker.make(request).signal);
    for (const auto& info : controlTable())
        for (const auto nudge : {-0.001f, 0.001f})
        {
            auto moved = request;
            moved.controls.set(info.control,
                               info.fromPosition(info.toPosition(info.initial) + nudge));
            if (info.stage != ControlStage::draw || info.step() > 0 || info.unit == "Hz" ||
                moved == request)
                continue;

            CAPTURE(layoutName(layout), std::string(info.id), nudge);
            const auto image = earlyImageOf(maker.make(moved).signal);
            CHECK(image.clarityDb == Approx(atRest.clarityDb).margin(0.3));
            CHECK(image.correlation == Approx(atRest.correlation).margin(0.05));
        }
}

TEST_CASE("Size passes from the early samples to the model with no step and no dip")
{
    auto request = requestWithEarlySamples(Layout::mono);
    ResponseMaker maker;
    auto last = maker.make(request).signal;
    for (int step = 1; step <= 8; ++step)
    {
        CAPTURE(step);
        request.controls.set(Control::size, 1 + 0.03f * static_cast<float>(step));
        auto played = maker.make(request).signal;
        CHECK(earlyImageOf(played).correlation ==
              Approx(earlyImageOf(last).correlation).margin(0.2));
        CHECK(energyDbOf(played.channels[0]) == Approx(energyDbOf(last.channels[0])).margin(0.75));
        last = std::move(played);
    }
}

TEST_CASE("Early samples follow a longer and a shorter decay")
{
    auto request = requestWithEarlySamples(GENERATE(Layout::mono, Layout::ambix1));
    const auto fallDbAt = [&](float decay)
    {
        request.controls.set(Control::decay, decay);
        const auto played = ResponseMaker().make(request).signal;
        return energyDbOf(partOf(played, 0, 0.025, 0.035)) -
               energyDbOf(partOf(played, 0, 0.065, 0.075));
    };

    // A decay of 0.3 s falls by 8 dB between them.
    const auto usual = fallDbAt(1);
    CHECK(fallDbAt(2) - usual == Approx(-4).margin(1.5));
    CHECK(fallDbAt(0.5f) - usual == Approx(8).margin(2));
}
} // namespace tailfit::test
