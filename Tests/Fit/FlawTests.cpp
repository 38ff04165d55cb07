// A known room, measured with each of the flaws that real files have.

#include "Dsp/Resample.h"
#include "Fit/MadeResponse.h"
#include "Space/SpaceFixtures.h"
#include "Support/Catch.h"
#include "Synthesis/Draw.h"

namespace tailfit::test
{
TEST_CASE("Noise is measured, and never drawn")
{
    const auto room = fitted(withNoise(madeResponse(2, 0.8), -30));
    CHECK(decayError(room, 0.8) < 0.1);

    const auto& band = room.model().channels[0].bands[20];
    CHECK(powerToDb(band.noisePower / 24000) == Approx(-30).margin(1));
    const auto drawn = draw(modelledOf(room)).signal;
    CHECK(energyDbOf(partOf(drawn, 0, 1.1)) - energyDbOf(drawn.channels[0]) < -65);
}

TEST_CASE("A tail that was cut short is continued")
{
    const auto room = fitted(madeResponse(0.7, 1.5));
    CHECK(decayError(room, 1.5) < 0.1);
    CHECK(responseSeconds(room.model()) > 2);
    CHECK(hasFinding(room.findings, FindingCode::endsEarly));
}

TEST_CASE("A fade-out is not taken for the room")
{
    const auto room =
        fitted(changed(madeResponse(1.2, 1.5), [](double sample, double seconds)
                       { return sample * (1 - square(sineRise(seconds, 0.8, 1.2))); }));
    CHECK(decayError(room, 1.5) < 0.1);
    CHECK(hasFinding(room.findings, FindingCode::fadesEarly));
}

TEST_CASE("Rounding without dither is not taken for decay")
{
    const auto bias = GENERATE(0.0, 0.5);
    const auto room = fitted(changed(madeResponse(2, 1), [&](double sample, double)
                                     { return std::floor(10 * sample + bias); }));
    CHECK(decayError(room, 1) < 0.12);
    CHECK(responseSeconds(room.model()) < 2.5);
}

TEST_CASE("Dithered silence after a noisy response is not taken for its noise")
{
    const auto room = fitted(withNoise(padded(withNoise(madeResponse(1, 0.6), -35), 0, 3), -90, 7));
    CHECK(decayError(room, 0.6) < 0.1);
    CHECK(powerToDb(room.model().channels[0].bands[20].noisePower / 24000) ==
          Approx(-35).margin(1.5));
}

TEST_CASE("Hum and rumble are left out")
{
    const auto hz = GENERATE(50.0, 60.0);
    const auto clean = withNoise(madeResponse(3, 0.8), -70);
    const auto room = fitted(changed(clean,
                                     [&](double sample, double seconds)
                                     {
                                         return sample + 0.02 * std::sin(twoPi * hz * seconds) +
                                                0.01 * std::sin(twoPi * 3 * hz * seconds) +
                                                0.02 * std::sin(twoPi * 7 * seconds);
                                     }));
    CHECK(hasFinding(room.findings, FindingCode::humRemoved));
    CHECK(decaySecondsAt(room.model(), 3 * hz) ==
          Approx(decaySecondsAt(fitted(clean).model(), 3 * hz)).epsilon(0.05));
    CHECK(responseSeconds(room.model()) < 2.5);
}

TEST_CASE("Offset, polarity, level and silence change nothing")
{
    const auto clean = withNoise(madeResponse(1.2, 0.6), -60);
    const auto reference = fitted(clean);
    const auto agrees = [&](const Signal& signal, double gainDb)
    {
        const auto room = fitted(signal);
        for (const size_t band : {5, 11, 17, 23})
        {
            const DecayCurve got(room.model().channels[0].bands[band]),
                wanted(reference.model().channels[0].bands[band]);
            CHECK(got.t30Seconds() == Approx(wanted.t30Seconds()).epsilon(0.01));
            CHECK(powerToDb(got.totalEnergy() / wanted.totalEnergy()) ==
                  Approx(gainDb).margin(0.1));
        }
    };
    agrees(changed(clean, [](double sample, double) { return sample + 0.5; }), 0);
    agrees(changed(clean, [](double sample, double) { return -1e-5 * sample; }), -100);
    agrees(padded(changed(clean, [](double sample, double) { return sample + 0.5; }), 8, 3), 0);
}

TEST_CASE("A long wait in noise before the onset is skipped")
{
    CHECK(decayError(fitted(withNoise(padded(madeResponse(1.5, 0.6), 3, 0), -50)), 0.6) < 0.08);
}

TEST_CASE("Bands above the recording's bandwidth stay quiet")
{
    const auto room = fitted(withNoise(resample(madeResponse(1.5, 0.6), 48000), -50));
    CHECK(decayError(room, 0.6) < 0.08);
    const auto& bands = room.model().channels[0].bands;
    CHECK(powerToDb(DecayCurve(bands.back()).remaining(0.01) /
                    DecayCurve(bands[20]).remaining(0.01)) < -40);
    CHECK(responseSeconds(room.model()) < 2);
}

TEST_CASE("A dead channel stays silent, and identical channels stay identical")
{
    auto signal = madeResponse(0.8, 0.5, 2);
    signal.channels[1] = signal.channels[0];
    const auto twins = draw(modelledOf(fitted(signal))).signal;
    CHECK(correlationOf(twins.channels[0], twins.channels[1]) > 0.999);

    std::fill(signal.channels[1].begin(), signal.channels[1].end(), 0.0f);
    const auto room = fitted(signal);
    CHECK(decayError(room, 0.5) < 0.08);
    CHECK(findingIn(room.findings, FindingCode::silentChannel).numbers.at(0) == 2);
    CHECK(energyDbOf(draw(modelledOf(room)).signal.channels[1]) < -200);
}

TEST_CASE("Too little range, and a file that is no room, get a warning")
{
    CHECK_FALSE(
        hasWarning(importRoom(asMeasurement(withNoise(madeResponse(1.2, 0.6), -60))).findings));
    CHECK(hasFinding(fitted(withNoise(madeResponse(1.5, 0.6), -18)).findings,
                     FindingCode::rangeLimitedByNoise));
    CHECK(hasFinding(importRoom(asMeasurement(madeResponse(0.05, 0.02)), {Keep::nothing}).findings,
                     FindingCode::tooShortForRoom));
    CHECK_THROWS_WITH(fitted(Signal::silence(48000, 1, 4800)), ContainsSubstring("silent"));
}
} // namespace tailfit::test
