#include "Model/DecayCurve.h"
#include "Space/SpaceFixtures.h"
#include "Support/Catch.h"

namespace tailfit::test
{
namespace
{
ResponseRequest morphRequest(Room from, Room to)
{
    return {std::make_shared<const Room>(std::move(from)),
            std::make_shared<const Room>(std::move(to))};
}

Signal morphedBy(float amount, ResponseRequest request)
{
    request.controls.set(Control::morph, amount);
    return ResponseMaker().make(request).signal;
}
} // namespace

TEST_CASE("Halfway between 0.5 s and 8 s is one room of 2 s", "[slow]")
{
    const auto fitted = [](Layout layout, double t60)
    { return importedModel(madeUpMeasurement(layout, t60), Keep::early); };
    const auto request =
        GENERATE_COPY(morphRequest(roomWithT60(0.5), roomWithT60(8)),
                      morphRequest(fitted(Layout::stereo, 0.5), fitted(Layout::mono, 8)),
                      morphRequest(roomWithT60(8), fitted(Layout::stereo, 0.5)));

    const auto signal = morphedBy(0.5, request);
    CHECK(worstError(octaveT30s(signal), 2) < 0.1);

    // A crossfade of the two rooms would decay quickly at first and then slowly.
    const auto levelDb = [&](double seconds) {
        return bandEnergyDbOf(partOf(signal, 0, seconds, seconds + 0.2), {500, 4000});
    };
    for (const auto seconds : {0.1, 0.5, 0.9})
        CHECK(levelDb(seconds) - levelDb(seconds + 0.4) == Approx(12).margin(1));
}

TEST_CASE("The ends of a morph are the two rooms, and it leaves them gradually")
{
    const auto request =
        morphRequest(importedModel(madeUpMeasurement(Layout::stereo, 0.3), Keep::early),
                     importedModel(madeUpMeasurement(Layout::stereo, 0.9, 0.8), Keep::nothing));
    for (const auto& [end, near, room] :
         {std::tuple{0.0f, 0.01f, request.room}, {1.0f, 0.99f, request.partner}})
    {
        const auto alone = makeResponse(*room).signal, close = morphedBy(near, request);
        CHECK((morphedBy(end, request).channels == alone.channels));
        for (const auto hz : {250, 1000, 4000})
            CHECK(bandEnergyDbOf(close.channels[0], FilterBand::octave(hz)) ==
                  Approx(bandEnergyDbOf(alone.channels[0], FilterBand::octave(hz))).margin(1));
    }

    const auto halfway = morphedBy(0.5, request);
    CHECK(correlationOf(partOf(halfway, 0, 0.08), partOf(halfway, 1, 0.08)) ==
          Approx(0.4).margin(0.07));
}

TEST_CASE("Decay time moves by equal ratios along a morph")
{
    auto request = morphRequest(roomWithT60(0.5), roomWithT60(8));
    for (const auto& [amount, seconds] : {std::pair{0.25f, 1.0}, {0.5f, 2.0}, {0.75f, 4.0}})
    {
        request.controls.set(Control::morph, amount);
        CHECK(decaySecondsAt(playedModel(request).model, 1000) == Approx(seconds).epsilon(0.01));
    }
}
} // namespace tailfit::test
