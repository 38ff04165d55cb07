#include "Analysis/BandFilters.h"
#include "Analysis/Degrade.h"
#include "Analysis/EchoDensity.h"
#include "Analysis/FadeOut.h"
#include "Analysis/Onset.h"
#include "Analysis/Spectrogram.h"
#include "Dsp/Random.h"
#include "Support/Catch.h"

#include <numeric>

using namespace tailfit;
using namespace tailfit::test;

TEST_CASE("A band filter has Butterworth's gain")
{
    const auto band = GENERATE(FilterBand::octave(1000), FilterBand::third(125));
    const auto gainDbAt = [&](double hz)
    {
        const auto tone = changed(Signal::silence(48000, 1, 48000),
                                  [=](double, double t) { return std::sin(twoPi * hz * t); });
        const auto blocks = bandEnergies(tone.channels[0], 48000, 0, {&band, 1}, 0.5);
        return powerToDb(blocks[0].energies[1] / 12000);
    };
    CHECK(gainDbAt(band.centreHz()) == Approx(0).margin(0.05));
    CHECK(gainDbAt(band.lowHz) == Approx(-3.01).margin(0.05));
    CHECK(gainDbAt(band.highHz) == Approx(-3.01).margin(0.05));
    CHECK(gainDbAt(band.centreHz() / 2) ==
          Approx(-80 * std::log10(1.5 * band.centreHz() / band.widthHz())).margin(0.2));
}

TEST_CASE("Band energies are those of each filter's output, up to the last sample")
{
    const auto noise = whiteNoise(48000, 1, 0.0102, 1).channels[0];
    const auto bands = octaveBands(48000);
    const auto start = GENERATE(as<size_t>(), 0, 100);
    const auto blocks = bandEnergies(noise, 48000, start, bands);
    for (size_t b = 0; b < bands.size(); ++b)
    {
        const auto plain = blockEnergies(filterBand(noise, 48000, bands[b]), 48000, start).energies;
        REQUIRE(blocks[b].energies.size() == plain.size());
        for (size_t k = 0; k < plain.size(); ++k)
            REQUIRE(blocks[b].energies[k] / plain[k] == Approx(1).epsilon(1e-5));
    }
}

TEST_CASE("A band filter's stated delay is the centre of its energy")
{
    const auto band = FilterBand::octave(250);
    std::vector<float> impulse(8000);
    impulse[0] = 1;
    double energy = 0, moment = 0, seconds = 0;
    for (const double y : filterBand(impulse, 16000, band))
    {
        energy += y * y;
        moment += y * y * seconds;
        seconds += 1.0 / 16000;
    }
    CHECK(moment / energy == Approx(band.delaySeconds()).epsilon(0.1));
}

TEST_CASE("Bands carry their nominal names and fit the sample rate")
{
    CHECK(octaveBands(44100).front().nominalHz() == Approx(31.5));
    CHECK(octaveBands(44100).back().nominalHz() == Approx(16000));
    CHECK(octaveBands(16000).back().nominalHz() == Approx(4000));
    CHECK(thirdOctaveBands(48000).size() == 30);
    CHECK(thirdOctaveBands(48000)[4].nominalHz() == Approx(63));
}

TEST_CASE("The onset is the first sample of any channel within 20 dB of the peak")
{
    const Signal signal{48000, {{0, 0.05f, 0, 0, -1}, {0, 0, 0.2f, 0, 0}}};
    CHECK(findOnset(signal.channels[0]) == 4);
    CHECK(findOnset(signal) == 2);
}

TEST_CASE("A fade-out is found where the level drops below its trend")
{
    const FadeOutCriteria criteria{.windowBlocks = 10,
                                   .firstWindowEnd = 20,
                                   .lastWindowEnd = 50,
                                   .onTrendDb = 1,
                                   .minDepthDb = 5};
    std::vector<double> levelsDb(50);
    for (size_t block = 0; block < levelsDb.size(); ++block)
        levelsDb[block] = std::max(-2 * static_cast<double>(block), -50.0);
    CHECK_FALSE(findFadeOut(levelsDb, criteria).has_value());

    for (size_t block = 40; block < levelsDb.size(); ++block)
        levelsDb[block] -= 2 * static_cast<double>(block - 39);
    CHECK(findFadeOut(levelsDb, criteria).value_or(0) == 40);
}

TEST_CASE("Echo density rises from sparse echoes to 1 in Gaussian noise")
{
    Random random(1);
    const auto signal = changed(whiteNoise(16000, 1, 0.5, 1), [&](double x, double t)
                                { return t > 0.1 || random.uniform() < 0.02 ? x : 0; });
    const auto density = echoDensity(signal.channels[0], 16000, 0, 0.5);
    CHECK(density.values[50] < 0.15);
    CHECK(std::accumulate(density.values.begin() + 200, density.values.end(), 0.0) / 300 ==
          Approx(1).margin(0.04));
    CHECK(density.mixingSeconds(0.9).value() == Approx(0.105).margin(0.01));
}

TEST_CASE("A spectrogram reads squared gain per second at any sample rate")
{
    const auto rate = GENERATE(16000.0, 44100.0);
    const auto picture =
        computeSpectrogram(decayingNoise(rate, 1, 1, 10, 1).channels[0], rate,
                           {.numColumns = 4, .numRows = 4, .lowestHz = 2000, .highestHz = 6000});
    for (size_t row = 0; row < 4; ++row)
        for (size_t column = 0; column < 4; ++column)
            CHECK(picture.at(row, column) ==
                  Approx(powerToDb(rate) - 1.5 * (static_cast<double>(column) + 0.5)).margin(1.5));
}
