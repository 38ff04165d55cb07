#include "Analysis/RoomAcoustics.h"
#include "Capture/Deconvolve.h"
#include "Capture/Studio.h"
#include "Capture/Sweep.h"
#include "Dsp/Maths.h"
#include "Files/Audio/AudioReader.h"
#include "Model/RoomParts.h"
#include "Support/Catch.h"
#include "Support/Fixtures.h"

#include <complex>
#include <map>

namespace tailfit::test
{
namespace
{
constexpr double studioRate = 16000;

Signal shortSweep(double sampleRate = studioRate)
{
    return makeSweep({.sampleRate = sampleRate, .seconds = 2, .silenceSeconds = 1});
}

Studio smallStudio(size_t numChannels = 1)
{
    return {.room = knownRoom(studioRate, numChannels, 0.4), .noiseDb = -80};
}

/** As another program might write it: linear, unfaded, in the second channel, with silence. */
Signal linearSweep()
{
    auto sweep = Signal::silence(studioRate, 2, toSamples(3.5, studioRate));
    for (size_t n = 0; n < toSamples(2, studioRate); ++n)
    {
        const auto t = static_cast<double>(n) / studioRate;
        sweep.channels[1][n + 8000] = static_cast<float>(std::sin(twoPi * t * (10 + 1900 * t)) / 2);
    }
    return sweep;
}

Findings findingsOn(const Signal& recording, const Signal& sweep)
{
    return deconvolve(recording, sweep).findings;
}
} // namespace

TEST_CASE("A recording equal to the sweep gives a gain of 0 dB")
{
    const auto response = deconvolve(shortSweep(), shortSweep()).response;
    const auto& samples = response.channels.at(0);
    for (const auto hz : {100.0, 1000.0, 6000.0})
    {
        std::complex<double> gain;
        for (size_t n = 0; n < samples.size(); ++n)
            gain += double{samples[n]} * std::polar(1.0, twoPi * hz * double(n) / studioRate);
        CHECK(gainToDb(std::abs(gain)) == Approx(0).margin(0.1));
    }
}

TEST_CASE("A known room is recovered through noise and a distorting loudspeaker", "[slow]")
{
    const auto t60 = GENERATE(0.3, 1.0, 2.5);
    const auto sweep = makeSweep();
    const Studio studio{knownRoom(48000, 2, t60), 0.4, -60, 0.731};
    const auto capture = deconvolve(studio.record(sweep), sweep);

    CHECK(worstT30Error(capture.response, studio.room) < 0.03);
    CHECK(capture.delaySeconds == Approx(0.731).margin(0.001));
    CHECK(capture.distortionDb.value() == Approx(-19).margin(2));
}

TEST_CASE("Lead-in, channel count and the sweep's own rate make no difference")
{
    const auto [leadIn, numChannels, sweepRate] =
        GENERATE(table<double, size_t, double>({{0, 1, 16000}, {4.2, 2, 22050}, {0.1, 6, 12000}}));
    auto studio = smallStudio(numChannels);
    studio.leadInSeconds = leadIn;
    const auto sweep = shortSweep(sweepRate);
    const auto capture = deconvolve(studio.record(sweep), sweep);

    CHECK(capture.response.sampleRate == studioRate);
    CHECK(capture.delaySeconds == Approx(leadIn).margin(0.002));
    CHECK_FALSE(hasWarning(capture.findings));
    CHECK(worstT30Error(capture.response, studio.room) < 0.03);
}

TEST_CASE("A delay between microphones is kept")
{
    auto studio = smallStudio(2);
    auto& first = studio.room.channels[0];
    std::rotate(first.begin(), first.end() - 123, first.end());
    const auto response = deconvolve(studio.record(shortSweep()), shortSweep()).response;

    const auto peakOf = [](const auto& samples)
    { return std::ranges::max_element(samples) - samples.begin(); };
    CHECK(peakOf(response.channels[0]) - peakOf(response.channels[1]) == 123);
}

TEST_CASE("Another program's sweep serves too")
{
    const auto studio = smallStudio();
    auto sweep = linearSweep();
    const auto capture = deconvolve(studio.record({studioRate, {sweep.channels[1]}}), sweep);
    CHECK(worstT30Error(capture.response, studio.room) < 0.03);

    sweep = shortSweep();
    std::reverse(sweep.channels[0].begin(), sweep.channels[0].begin() + 32000);
    CHECK(hasFinding(findingsOn(studio.record(sweep), sweep), FindingCode::fallingSweep));
}

TEST_CASE("A poor recording gets a warning that says what to do")
{
    const auto sweep = shortSweep();
    auto studio = smallStudio(2);
    auto recording = studio.record(sweep);

    SECTION("clipped")
    {
        for (auto& sample : recording.channels[0])
            sample = std::clamp(8 * sample, -1.0f, 1.0f);
        CHECK(hasFinding(findingsOn(recording, sweep), FindingCode::clipped));
    }
    SECTION("a dead channel")
    {
        std::ranges::fill(recording.channels[1], 0.0f);
        CHECK(findingIn(findingsOn(recording, sweep), FindingCode::channelMissedSweep)
                  .numbers.at(0) == 2);
    }
    SECTION("stopped early")
    {
        for (auto& channel : recording.channels)
            channel.resize(toSamples(2.1, studioRate));
        CHECK(hasFinding(findingsOn(recording, sweep), FindingCode::stopsInTail));
    }
    SECTION("noisy")
    {
        studio.noiseDb = -30;
        CHECK(hasFinding(findingsOn(studio.record(sweep), sweep), FindingCode::captureRangeLow));
    }
}

TEST_CASE("The wrong files are refused with the cause")
{
    const auto sweep = shortSweep();
    const auto noise = whiteNoise(studioRate, 1, 3, 1);
    auto recording = smallStudio().record(sweep);
    const auto otherSweep = makeSweep({studioRate, 6, 20, 0, -6, 0});

    CHECK_THROWS_WITH(deconvolve(sweep, recording), ContainsSubstring("swapped"));
    CHECK_THROWS_WITH(deconvolve(recording, noise), ContainsSubstring("holds no sine sweep"));
    CHECK_THROWS_WITH(deconvolve(noise, sweep), ContainsSubstring("not found"));
    CHECK_THROWS_WITH(deconvolve(recording, otherSweep), ContainsSubstring("different sweep"));
    CHECK_THROWS_WITH(deconvolve({studioRate, {{}}}, sweep), ContainsSubstring("silent"));
    CHECK_THROWS_WITH(deconvolve(recording, sweep, {500}), ContainsSubstring("length"));

    const Progress cancelling([](double, std::string_view) { return false; });
    CHECK_THROWS_AS(deconvolve(recording, sweep, {}, cancelling), Cancelled);

    recording.channels[0][100] = std::nanf("");
    CHECK_THROWS_WITH(deconvolve(recording, sweep), ContainsSubstring("NaN"));
}

TEST_CASE("A real recording of another program's sweep gives its room", "[rooms]")
{
    const auto capture =
        deconvolve(readAudio(sharedFile("rooms/sweep/impulcifer_room_recording.wav")),
                   readAudio(sharedFile("rooms/sweep/impulcifer_sweep.wav")));
    CHECK_FALSE(hasWarning(capture.findings));
    CHECK(capture.rangeDb > 55);

    const auto acoustics = analyseResponse(capture.response, {false, false, false}).channels.at(0);
    CHECK(acoustics.onsetSeconds < 0.01);

    // From the same files by SciPy: the reversed sweep as inverse filter, then Schroeder's curve.
    const std::map<double, double> t30ByHz{{125, 0.411},  {250, 0.361},  {500, 0.318},
                                           {1000, 0.356}, {2000, 0.370}, {4000, 0.342},
                                           {8000, 0.303}};
    for (const auto& [hz, t30] : t30ByHz)
    {
        const auto band = std::ranges::find(acoustics.octaves, hz, &BandAcoustics::hz);
        CHECK(band->t30Seconds.value() == Approx(t30).epsilon(0.02));
    }
}
} // namespace tailfit::test
