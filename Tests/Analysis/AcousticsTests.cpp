#include "Analysis/BandFilters.h"
#include "Analysis/Degrade.h"
#include "Analysis/Fidelity.h"
#include "Analysis/RoomAcoustics.h"
#include "Files/Audio/AudioReader.h"
#include "Support/Catch.h"

using namespace tailfit;
using namespace tailfit::test;

namespace
{
constexpr AnalysisOptions octavesOnly{.thirds = false, .iacc = false, .roots = false};

/** Random signs under a smooth envelope, so that the unfiltered values are known exactly. */
Signal smoothDecay(double seconds, double t60)
{
    return changed(whiteNoise(16000, 1, seconds, 1),
                   [=](double x, double t) { return std::copysign(dbToGain(-60 * t / t60), x); });
}

ChannelAcoustics firstChannelOf(const Signal& signal)
{
    return analyseResponse(signal, octavesOnly).channels[0];
}

const BandAcoustics& bandAt(const std::vector<BandAcoustics>& bands, double hz)
{
    const auto found = std::find_if(bands.begin(), bands.end(),
                                    [=](const BandAcoustics& band) { return band.hz == hz; });
    REQUIRE(found != bands.end());
    return *found;
}

void checkSameValues(const ChannelAcoustics& a, const ChannelAcoustics& b)
{
    for (size_t i = 2; i < a.octaves.size(); ++i)
        for (const auto value : {&BandAcoustics::edtSeconds, &BandAcoustics::t30Seconds,
                                 &BandAcoustics::c80Db, &BandAcoustics::directToReverberantDb})
            CHECK((b.octaves[i].*value).value() ==
                  Approx((a.octaves[i].*value).value()).epsilon(0.002).margin(0.002));
}
} // namespace

TEST_CASE("An exponential decay gives its closed-form values")
{
    const auto t60 = GENERATE(0.3, 1.2);
    const auto band = firstChannelOf(smoothDecay(1.5 * t60, t60)).broadband;
    const auto rate = sixtyDecibels / t60;
    const auto ratioDb = [=](double split) { return powerToDb(std::expm1(rate * split)); };

    for (const auto time : {band.edtSeconds, band.t20Seconds, band.t30Seconds})
        CHECK(time.value() == Approx(t60).epsilon(0.001));
    CHECK(band.c50Db.value() == Approx(ratioDb(0.05)).margin(0.01));
    CHECK(band.c80Db.value() == Approx(ratioDb(0.08)).margin(0.01));
    CHECK(band.directToReverberantDb.value() == Approx(ratioDb(0.0025)).margin(0.01));
    CHECK(band.d50.value() == Approx(-std::expm1(-rate * 0.05)).epsilon(0.001));
    CHECK(band.centreSeconds.value() == Approx(1 / rate).epsilon(0.002));
}

TEST_CASE("Each octave and third reads its own decay")
{
    auto signal = Signal::silence(16000, 1, 32000);
    for (const auto& [hz, t60] : {std::pair{125.0, 1.6}, {1000.0, 1.0}, {4000.0, 0.5}})
        signal = changed(signal, [hz = hz, t60 = t60](double x, double t)
                         { return x + std::sin(twoPi * hz * t) * dbToGain(-60 * t / t60); });

    const auto channel = analyseResponse(signal, {.roots = false}).channels[0];
    for (const auto* bands : {&channel.octaves, &channel.thirds})
    {
        CHECK(bandAt(*bands, 125).t30Seconds.value() == Approx(1.6).epsilon(0.01));
        CHECK(bandAt(*bands, 1000).t30Seconds.value() == Approx(1.0).epsilon(0.01));
        CHECK(bandAt(*bands, 4000).t30Seconds.value() == Approx(0.5).epsilon(0.01));
    }
}

TEST_CASE("Noise does not bias the values, and those that it masks are empty")
{
    const auto clean = smoothDecay(3, 1);
    const auto deep = firstChannelOf(withNoise(clean, -50)).broadband;
    CHECK(deep.t30Seconds.value() == Approx(1).epsilon(0.01));
    CHECK(deep.rangeDb.value() == Approx(50).margin(1));
    CHECK(deep.noiseSeconds.value() == Approx(50.0 / 60).epsilon(0.03));

    const auto middling = firstChannelOf(withNoise(clean, -38)).broadband;
    CHECK_FALSE(middling.t30Seconds);
    CHECK(middling.t20Seconds.value() == Approx(1).epsilon(0.02));

    const auto shallow = firstChannelOf(withNoise(clean, -25)).broadband;
    CHECK_FALSE(shallow.t20Seconds);
    CHECK(shallow.edtSeconds.value() == Approx(1).epsilon(0.03));
    CHECK_FALSE(firstChannelOf(whiteNoise(16000, 1, 1, 1)).broadband.edtSeconds);
}

TEST_CASE("A fade-out is not mistaken for dynamic range")
{
    const auto faded = changed(withNoise(smoothDecay(2, 1), -38), [](double x, double t)
                               { return x * square(sineRise(2 - t, 0, 0.4)); });
    const auto band = firstChannelOf(faded).broadband;
    CHECK(band.rangeDb.value() == Approx(38).margin(2));
    CHECK(band.t20Seconds.value() == Approx(1).epsilon(0.03));
}

TEST_CASE("A truncated tail is extrapolated, even under a strong direct sound")
{
    const auto whole =
        changed(smoothDecay(1.5, 1), [](double x, double t) { return t < 0.002 ? 12 * x : x; });
    const auto wanted = firstChannelOf(whole).broadband;
    const auto got = firstChannelOf(cutTo(whole, 0.3)).broadband;
    CHECK(got.c80Db.value() == Approx(wanted.c80Db.value()).margin(0.1));
    CHECK(got.edtSeconds.value() == Approx(wanted.edtSeconds.value()).epsilon(0.02));
    CHECK_FALSE(got.t30Seconds);
}

TEST_CASE("A second, slower slope is not taken for noise")
{
    const auto coupled = plus(smoothDecay(4, 0.5), decayingNoise(16000, 1, 4, 4, 2), -25);
    const auto band = firstChannelOf(coupled).broadband;
    CHECK(band.noiseSeconds.value() > 3);
    CHECK(band.t30Seconds.value() > 4 * band.edtSeconds.value());
}

TEST_CASE("Hum in one band leaves the others alone")
{
    const auto clean = decayingNoise(16000, 1, 1.5, 0.8, 1);
    const auto wanted = firstChannelOf(clean);
    const auto got = firstChannelOf(
        changed(clean, [](double x, double t) { return x + 0.2 * std::sin(twoPi * 60 * t); }));
    CHECK_FALSE(bandAt(got.octaves, 63).t20Seconds);
    for (const auto hz : {500, 1000, 2000, 4000})
        CHECK(bandAt(got.octaves, hz).t30Seconds.value() ==
              Approx(bandAt(wanted.octaves, hz).t30Seconds.value()).epsilon(0.005));
}

TEST_CASE("Scale, polarity, offset and padding change nothing")
{
    const auto signal = padded(withNoise(decayingNoise(16000, 1, 1.5, 0.8, 1), -70), 0.01, 0);
    const auto wanted = firstChannelOf(signal);
    for (const auto gain : {-1.0, 1e-20, 1e20})
        checkSameValues(
            wanted, firstChannelOf(changed(signal, [=](double x, double) { return gain * x; })));
    checkSameValues(wanted, firstChannelOf(padded(signal, 1, 2)));

    const auto noisy = withNoise(signal, -100);
    checkSameValues(firstChannelOf(noisy),
                    firstChannelOf(changed(noisy, [](double x, double) { return x + 0.5; })));
}

TEST_CASE("Silence and the shortest signals give empty values")
{
    for (const size_t length : {0u, 1u, 5u, 300u})
        for (const auto first : {0.0f, 1.0f})
        {
            auto signal = Signal::silence(8000, 2, length);
            std::fill_n(signal.channels[0].begin(), std::min<size_t>(length, 1), first);
            const auto result = analyseResponse(signal);
            REQUIRE(result.channels.size() == 2);
            CHECK_FALSE(bandAt(result.channels[0].octaves, 1000).t30Seconds);
            CHECK_FALSE(result.channels[1].broadband.levelDb);
            CHECK_FALSE(result.broadbandIacc.late);
        }
}

TEST_CASE("IACC is the fraction of power common to both ears, at any lag within 1 ms")
{
    auto ears = decayingNoise(16000, 2, 1.5, 1.5, 1);
    CHECK(analyseResponse(ears, {false, true, false}).broadbandIacc.late.value() < 0.1);

    for (size_t n = 8; n < ears.numSamples(); ++n)
        ears.channels[1][n] = 0.8f * ears.channels[1][n] - 0.6f * ears.channels[0][n - 8];
    const auto result = analyseResponse(ears, {false, true, false});
    CHECK(result.broadbandIacc.early.value() == Approx(0.6).margin(0.04));
    CHECK(result.broadbandIacc.late.value() == Approx(0.6).margin(0.04));
    CHECK(result.octaveIacc[6].whole.value() == Approx(0.6).margin(0.06));
}

TEST_CASE("A comparison ignores noise, and reports errors of level and decay")
{
    const auto room = decayingNoise(16000, 2, 1.5, 1, 1);
    CHECK(compareResponses(withNoise(room, -55), padded(room, 0.1, 0)).score > 0.95);

    const auto louder = compareResponses(room, plus(room, room));
    CHECK(louder.score.value() == Approx(0.75));
    CHECK(louder.bands[4].levelErrorDb.value() == Approx(6.02).margin(0.01));

    const auto longer = compareResponses(room, decayingNoise(16000, 2, 1.5, 1.2, 1)).bands[5];
    CHECK(longer.drawnT30Seconds.value() / longer.measuredT30Seconds.value() ==
          Approx(1.2).epsilon(0.02));
    CHECK_FALSE(compareResponses(Signal::silence(16000, 2, 100), room).score);
}

TEST_CASE("Added noise hardly moves a measured room's T20", "[rooms]")
{
    const auto* name = GENERATE("air_lecture_3_0556cm.wav", "openair_st_andrews_church.wav",
                                "conner_willowdale_church.wav", "openair_stairway_york.wav");
    auto room = readAudio(sharedFile("rooms/measured") / name);
    room.channels.resize(1);
    const auto levels = levelCurve(room, 0, 0.01).levelsDb;
    const auto wanted = firstChannelOf(room);
    const auto got =
        firstChannelOf(withNoise(room, *std::max_element(levels.begin(), levels.end()) - 50));
    for (const auto hz : {250, 500, 1000, 2000, 4000})
    {
        CAPTURE(name, hz);
        CHECK(bandAt(got.octaves, hz).t20Seconds.value() ==
              Approx(bandAt(wanted.octaves, hz).t20Seconds.value()).epsilon(0.05));
    }
}
