#include "Analysis/EchoDensity.h"
#include "Edit/Edits.h"
#include "Model/PlainRoom.h"
#include "Space/SpaceFixtures.h"
#include "Support/Catch.h"
#include "Synthesis/Draw.h"

namespace tailfit::test
{
namespace
{
double gainDbAt(std::span<const float> samples, double sampleRate, double hz)
{
    const auto turn = std::polar(1.0, -twoPi * hz / sampleRate);
    std::complex<double> sum;
    for (auto n = samples.size(); n-- > 0;)
        sum = sum * turn + static_cast<double>(samples[n]);
    return powerToDb(std::norm(sum));
}
} // namespace

TEST_CASE("A seed gives one response, and other seeds and channels are unrelated")
{
    const auto room = plainRoom(0.5, 48000, 2);
    const auto first = draw(room, {7}).signal, other = draw(room, {8}).signal;
    CHECK((first.channels == draw(room, {7}).signal.channels));
    CHECK(std::abs(correlationOf(partOf(first, 0, 0.05), partOf(other, 0, 0.05))) < 0.06);
    CHECK(std::abs(correlationOf(partOf(first, 0, 0.05), partOf(first, 1, 0.05))) < 0.06);
}

// A stored project must sound the same on another machine, and in a later release.
TEST_CASE("A seed gives the same samples everywhere")
{
    const auto samples = draw(plainRoom(0.5), {1}).signal.channels[0];
    const std::array<std::pair<size_t, double>, 4> expected{
        {{500, 28.044}, {2000, 21.948}, {6000, 0.557}, {12000, -0.1049}}};
    for (const auto& [index, value] : expected)
        CHECK(1e3 * samples.at(index) == Approx(value).margin(0.005));

    const auto withTail = draw(plainRoom(2), {1}).signal.channels[0];
    CHECK(1e3 * withTail.at(17000) == Approx(-1.9663).margin(0.005));
    CHECK(1e3 * withTail.at(30000) == Approx(-2.5062).margin(0.005));
}

TEST_CASE("The level passes from the head to the tail without a step")
{
    const auto drawn = draw(plainRoom(2), {1, 0, GENERATE(false, true)}).signal;
    for (int step = 0; step < 12; ++step)
    {
        const auto from = 0.24 + 0.02 * step;
        const auto wantedDb = powerToDb(dbToPower(-30 * from) - dbToPower(-30 * (from + 0.02)));
        CHECK(energyDbOf(partOf(drawn, 0, from, from + 0.02)) == Approx(wantedDb).margin(0.6));
    }
}

TEST_CASE("A mode is one sinusoid through the head and the tail")
{
    auto room = plainRoom(1);
    for (auto& band : room.channels[0].bands)
        band.slopes[0].power *= 1e-9;
    const Mode mode{GENERATE(110.0, 2900.0, 9000.0), 1, 48000, 0};
    room.channels[0].modes = {mode};
    const auto drawn = draw(room, {1, 0, false}).signal.channels[0];

    // Such a signal obeys a recurrence over any lag, whatever phase the seed gave it.
    constexpr size_t lag = 1001;
    const auto fall = std::exp(-sixtyDecibels / 2 * lag / 48000);
    const auto turn = 2 * fall * std::cos(twoPi * mode.hz * lag / 48000);
    double worst = 0;
    for (size_t n = 9600; n < 28800; ++n)
        worst = std::max(
            worst, std::abs(drawn[n] - turn * drawn[n - lag] + fall * fall * drawn[n - 2 * lag]));
    CHECK(worst < 1e-4);
    CHECK(energyDbOf(drawn) == Approx(powerToDb(24000 / sixtyDecibels)).margin(0.05));
}

TEST_CASE("A late echo keeps its time and height, whether it is faint or strong")
{
    auto room = plainRoom(2);
    const auto heightDb = GENERATE(5.0f, 12.0f);
    room.channels[0].echoes.emplace_back(Echo{0.8, 0.004}).heightsDb.fill(heightDb);
    const auto drawn = draw(room).signal;
    const auto levelDb = [&](double from)
    { return energyDbOf(partOf(drawn, 0, from, from + 0.004)); };
    CHECK(levelDb(0.798) - (levelDb(0.792) + levelDb(0.804)) / 2 == Approx(heightDb).margin(1.5));
}

TEST_CASE("A draw has the model's decay time and gain, and dies away")
{
    const auto t60 = GENERATE(0.3, 2.0);
    const auto drawn = draw(plainRoom(t60), {GENERATE(as<uint64_t>(), 1, 2)}).signal;
    CHECK(worstError(octaveT30s(drawn), t60) < 0.04);
    CHECK(energyDbOf(drawn.channels[0]) == Approx(0).margin(0.3));
    CHECK(energyDbOf(partOf(drawn, 0, 0.9 * drawn.seconds())) < -70);
}

TEST_CASE("Nothing rings on in a band whose tail has died")
{
    auto room = plainRoom(0.15);
    for (size_t band = 0; band < 8; ++band)
        room.channels[0].bands[band].slopes = {{10, 1}};
    const auto drawn = draw(room).signal;

    auto late = std::vector(drawn.channels[0].begin() + 24000, drawn.channels[0].begin() + 48000);
    for (size_t n = 0; n < late.size(); ++n)
        late[n] *= static_cast<float>(square(std::sin(pi * static_cast<double>(n) / 24000)));
    for (const auto& third : middleThirds())
        if (third.centreHz() > 1100)
            CHECK(bandEnergyDbOf(late, third) < -110);
}

TEST_CASE("The frequency response is the same at every rate")
{
    Modelled room{plainRoom(0.3, GENERATE(48000.0, 192000.0))};
    room.early.channels = draw(room, {2}).signal.channels;
    room.early.channels[0].resize(toSamples(0.05, room.model.sampleRate));
    const auto own = draw(room).signal;
    const auto rate = GENERATE(8000.0, 11025.0, 44100.0, 96000.0, 192000.0);
    const auto other = draw(room, {1, rate}).signal;
    REQUIRE(other.sampleRate == rate);
    CHECK(other.seconds() == Approx(own.seconds()).margin(0.001));
    for (const auto hz : {100.0, 700.0, 3000.0})
        CHECK(gainDbAt(other.channels[0], rate, hz) ==
              Approx(gainDbAt(own.channels[0], own.sampleRate, hz)).margin(0.05));
}

TEST_CASE("Conditioning makes seeds agree in the low bands", "[slow]")
{
    const auto spreadDb = [](bool conditioned)
    {
        std::vector<double> levelsDb;
        for (uint64_t seed = 0; seed < 10; ++seed)
            levelsDb.push_back(
                bandEnergyDbOf(draw(plainRoom(0.4), {seed, 0, conditioned}).signal.channels[0],
                               middleThirds()[3]));
        const auto [low, high] = std::minmax_element(levelsDb.begin(), levelsDb.end());
        return *high - *low;
    };
    CHECK(spreadDb(true) < spreadDb(false) / 3);
}

TEST_CASE("Channels have the model's coherence")
{
    const auto coherence = GENERATE(-0.5f, 0.8f, 1.0f);
    auto room = plainRoom(0.5, 48000, 2);
    room.coherence.assign(numBandsAt(48000), {{0, {coherence}}});
    const auto drawn = draw(room).signal;
    CHECK(correlationOf(drawn.channels[0], drawn.channels[1]) == Approx(coherence).margin(0.03));
}

TEST_CASE("Low density makes the echoes sparse, and leaves the decay")
{
    auto room = plainRoom(2);
    room.early = {1e9, 0.01, 0.015};
    const auto drawnAt = [&](float density)
    { return draw(edit(room, Controls().set(Control::density, density))).signal; };
    const auto echoDensityOf = [](const Signal& drawn)
    { return echoDensity(drawn.channels[0], 48000, 2400, 0.01).values[0]; };

    const auto thin = drawnAt(0.1f);
    CHECK(echoDensityOf(drawnAt(1)) > 0.9);
    CHECK(echoDensityOf(thin) < 0.5);
    CHECK(worstError(octaveT30s(thin), 2) < 0.04);
}

TEST_CASE("An added reflection arrives at its time, with its gain and sign")
{
    auto room = plainRoom(0.3);
    const auto without = draw(room).signal.channels[0];
    auto& reflection = room.channels[0].reflections.emplace_back(Reflection{0.02, {}, true, true});
    reflection.gainsDb.fill(-6);

    auto pulse = draw(room).signal.channels[0];
    for (size_t n = 0; n < pulse.size(); ++n)
        pulse[n] -= without.at(n);
    CHECK(std::min_element(pulse.begin(), pulse.end()) - pulse.begin() ==
          std::lround((0.02 + leadSeconds) * 48000));
    CHECK(gainDbAt(pulse, 48000, 1000) == Approx(-6).margin(0.1));
}

TEST_CASE("A draw can be cancelled, and needs a channel")
{
    CHECK_THROWS_AS(
        draw(plainRoom(1), {}, Progress([](double done, std::string_view) { return done < 0.5; })),
        Cancelled);
    CHECK_THROWS_WITH(draw(RoomModel()), ContainsSubstring("no channels"));
}
} // namespace tailfit::test
