#include "Playback/Tone.h"
#include "Space/SpaceFixtures.h"
#include "Support/Catch.h"

namespace tailfit::test
{
namespace
{
/** Sends an impulse through the tone controls, and reads its Fourier transform at a frequency. */
double toneGainDb(std::initializer_list<std::string_view> settings, double hz, double rate = 48000)
{
    auto impulse = Signal::silence(rate, 1, toSamples(0.1, rate));
    impulse.channels[0][toSamples(0.005, rate)] = 1;
    applyTone(impulse, controlsWith(settings));

    std::complex<double> sum = 0;
    for (size_t n = 0; n < impulse.numSamples(); ++n)
        sum += std::polar(1.0, -twoPi * hz * static_cast<double>(n) / rate) *
               static_cast<double>(impulse.channels[0][n]);
    return gainToDb(std::abs(sum));
}
} // namespace

TEST_CASE("A bell has its gain at its centre, and half of it at the edges that Q gives")
{
    const auto rate = GENERATE(44100.0, 96000.0);
    const auto at = [&](double hz) {
        return toneGainDb({"eq2_gain=12", "eq2_hz=8000", "eq2_q=2"}, hz, rate);
    };
    const auto edge = std::sqrt(1 + 1.0 / 16) + 1.0 / 4;
    CHECK(at(8000) == Approx(12).margin(0.05));
    CHECK(at(8000 * edge) == Approx(6).margin(0.05));
    CHECK(at(8000 / edge) == Approx(6).margin(0.05));
    CHECK(at(200) == Approx(0).margin(0.05));
}

TEST_CASE("A shelf has its gain on one side, and half of it at its frequency")
{
    for (const auto& [hz, lowDb] : {std::pair{60.0, -10.0}, {1000.0, -5.0}, {15000.0, 0.0}})
    {
        CHECK(toneGainDb({"eq1_gain=-10", "eq1_hz=1000"}, hz) == Approx(lowDb).margin(0.05));
        CHECK(toneGainDb({"eq4_gain=-10", "eq4_hz=1000"}, hz) == Approx(-10 - lowDb).margin(0.05));
    }
}

TEST_CASE("A cut is a Butterworth filter of its slope")
{
    const auto slopeDb = GENERATE(12, 24, 48);
    const auto lowSlope = "low_cut_slope=" + std::to_string(slopeDb),
               highSlope = "high_cut_slope=" + std::to_string(slopeDb);
    for (const auto ratio : {0.5, 0.8, 1.0, 1.25, 2.0})
    {
        const auto expectedDb = -powerToDb(1 + std::pow(ratio, slopeDb / 3));
        CHECK(toneGainDb({"low_cut=60", lowSlope}, 60 / ratio) == Approx(expectedDb).margin(0.2));
        CHECK(toneGainDb({"high_cut=5000", highSlope}, 5000 * ratio) ==
              Approx(expectedDb).margin(0.2));
    }
}

TEST_CASE("The narrowest band rings out, and bands add to the cuts")
{
    CHECK(toneGainDb({"eq3_gain=18", "eq3_hz=30", "eq3_q=8"}, 30) == Approx(18).margin(0.2));
    CHECK(toneGainDb({"eq3_gain=9", "low_cut=2000", "eq3_hz=2000"}, 2000) ==
          Approx(9 - 3.01).margin(0.05));
    CHECK_FALSE(changesTone(controlsWith({"eq1_hz=500", "eq2_q=4", "eq3_shape=low-shelf"})));
}
} // namespace tailfit::test
