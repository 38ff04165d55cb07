#include "Edit/Edits.h"
#include "Model/DecayCurve.h"
#include "Model/PlainRoom.h"
#include "Support/Catch.h"

namespace tailfit::test
{
namespace
{
/** Two slopes, an uneven envelope, two arrivals and a mode. */
RoomModel detailedRoom()
{
    auto room = plainRoom(1);
    auto& channel = room.channels[0];
    for (auto& band : channel.bands)
    {
        band.slopes = {{10, 0.5}, {0.5, 1.5}};
        band.envelopes = {{0.01, 0.4, 0.8, 1, {0.3, -0.2, 0.05, 0.1, -0.1, 0.05}}};
    }
    channel.reflections = {{0}, {0.02}};
    channel.modes = {{60, 1, 1, 0}};

    return room;
}

Modelled withEarlySamples(RoomModel model)
{
    return {std::move(model), {{std::vector(4800, 0.01f)}}};
}

DecayCurve curveOf(const RoomModel& room, size_t band = 20)
{
    return DecayCurve(room.channels[0].bands[band]);
}
} // namespace

TEST_CASE("One slope has its closed-form energy and decay time")
{
    const auto curve = curveOf(plainRoom(2));
    CHECK(curve.totalEnergy() == Approx(1));
    CHECK(powerToDb(curve.remaining(1)) == Approx(-30));
    CHECK(curve.secondsUntil(1e-6) == Approx(2).epsilon(0.001));
    CHECK(curve.t30Seconds() == Approx(2).epsilon(0.001));
    CHECK(DecayCurve({}).t30Seconds() == 0);
}

TEST_CASE("With an envelope, energy is still the integral of power")
{
    const auto curve = curveOf(detailedRoom());
    double sum = 0;
    for (int n = 100; n < 6000; ++n)
        sum += 1e-4 * curve.power(1e-4 * (n + 0.5));
    CHECK(curve.energy(0.01, 0.6) == Approx(sum).epsilon(0.005));
}

TEST_CASE("A draw outlasts the decay, and is never endless")
{
    CHECK(responseSeconds(plainRoom(1)) > 80.0 / 60);
    CHECK(responseSeconds(plainRoom(1)) < 2.5);
    CHECK(responseSeconds(plainRoom(1000)) == longestResponseSeconds);
}

TEST_CASE("Decay scales every decay time, and keeps colour and pitch")
{
    const auto factor = GENERATE(0.5f, 2.0f, 4.0f);
    const auto room = detailedRoom();
    const auto sound = edit(withEarlySamples(room), Controls().set(Control::decay, factor));
    const auto& edited = sound.model;
    for (const size_t band : {3, 12, 20})
    {
        CHECK(curveOf(edited, band).t30Seconds() ==
              Approx(factor * curveOf(room, band).t30Seconds()).epsilon(0.03));
        CHECK(curveOf(edited, band).totalEnergy() == Approx(curveOf(room, band).totalEnergy()));
    }
    CHECK(edited.channels[0].modes[0].hz == 60);
    CHECK(edited.channels[0].modes[0].t60Seconds == Approx(factor));
    CHECK(sound.early.of(0).size() == 4800);
}

TEST_CASE("Decay scales T30 where a strong echo, which keeps its time, is much of the decay")
{
    auto room = plainRoom(0.15);
    auto& band = room.channels[0].bands[24];
    Envelope echo{.kneeSeconds = 0.01, .spanSeconds = 0.3, .table = std::vector(513, 1.0f)};
    std::fill_n(echo.table.begin() + 320, 16, 30.0f);
    band.envelopes = {echo};

    const auto factorWith = [&](DecayAim aim)
    {
        return curveOf(edit(room, Controls().set(Control::decay, 2), aim), 24).t30Seconds() /
               curveOf(room, 24).t30Seconds();
    };
    CHECK(factorWith(DecayAim::stretch) != Approx(2).epsilon(0.08));
    CHECK(factorWith(DecayAim::t30) == Approx(2).epsilon(0.02));
}

TEST_CASE("A node of the curve acts at its frequency, and not at its neighbours'")
{
    const auto controls = Controls().set(Control::curve3, 2).set(Control::decay, 0.5f);
    CHECK(decayFactorAt(controls, controls[Control::curve3Hz]) == Approx(1));
    CHECK(decayFactorAt(controls, controls[Control::curve2Hz]) == Approx(0.5));
    CHECK(decayFactorAt(controls, controls[Control::curve4Hz]) == Approx(0.5));
}

TEST_CASE("Size moves and thins the reflections, and leaves the decay")
{
    const auto room = detailedRoom();
    const auto sound = edit(withEarlySamples(room), Controls().set(Control::size, 2));
    const auto& edited = sound.model;
    CHECK(edited.channels[0].reflections[1].seconds == Approx(0.04));
    CHECK(edited.early.imageRate == Approx(room.early.imageRate / 8));
    CHECK(sound.early.empty());
    CHECK(curveOf(edited).t30Seconds() == Approx(curveOf(room).t30Seconds()).epsilon(0.03));
}

TEST_CASE("Low density thins out even a room that was dense from the start")
{
    auto room = plainRoom(2);
    room.early = {1e9, 0.01, 0.015};
    const auto thin = edit(room, Controls().set(Control::density, 0.1f)).early;
    CHECK(thin.imageRate < 2e4);
    CHECK(thin.mixingSeconds > 0.2);
    CHECK(edit(room, Controls().set(Control::density, 0.999f)).early.imageRate ==
          Approx(1e9).epsilon(0.01));
}

TEST_CASE("Character 0 is a pure exponential with the same decay time and energy")
{
    const auto before = curveOf(detailedRoom());
    const auto after = curveOf(edit(detailedRoom(), Controls().set(Control::character, 0)));
    CHECK(after.totalEnergy() == Approx(before.totalEnergy()));
    for (const auto seconds : {0.02, 0.1, 0.8})
        CHECK(powerToDb(after.power(seconds) / after.power(0)) ==
              Approx(-60 * seconds / before.t30Seconds()).margin(0.05));
}
} // namespace tailfit::test
