#include "Capture/Deconvolve.h"
#include "Capture/Studio.h"
#include "Capture/Sweep.h"
#include "Dsp/Maths.h"
#include "Dsp/Resample.h"
#include "Model/RoomParts.h"
#include "Support/Catch.h"
#include "Support/Fixtures.h"

namespace tailfit::test
{
namespace
{
constexpr double sessionRate = 24000;

Signal sessionSweep(double sampleRate = sessionRate)
{
    return makeSweep({.sampleRate = sampleRate, .seconds = 2, .silenceSeconds = 1});
}

Signal followedBy(Signal first, const Signal& second)
{
    for (size_t c = 0; c < first.numChannels(); ++c)
        first.channels[c].insert(first.channels[c].end(), second.channels[c].begin(),
                                 second.channels[c].end());
    return first;
}

FindingCode firstWarningOn(const Capture& capture)
{
    REQUIRE(hasWarning(capture.findings));
    return firstFinding(capture.findings, Severity::warning)->code;
}

/** The correlation of two responses, which are aligned at their peaks. */
double responseCorrelation(const std::vector<float>& a, const std::vector<float>& b)
{
    const auto x = std::ranges::max_element(a), y = std::ranges::max_element(b);
    double xy = 0, xx = 0, yy = 0;
    for (ptrdiff_t n = 0; n < 4000; ++n)
    {
        xy += x[n] * y[n];
        xx += x[n] * x[n];
        yy += y[n] * y[n];
    }
    return xy / std::sqrt(xx * yy);
}
} // namespace

TEST_CASE("Repeated sweeps are averaged, which lowers the noise")
{
    const auto sweep = sessionSweep();
    const auto twice = followedBy(sweep, sweep), played = followedBy(twice, twice);
    const Studio studio{
        .room = knownRoom(sessionRate, 2, 0.4), .noiseDb = -55, .leadInSeconds = 0.3};
    const auto once = deconvolve(studio.record(sweep), sweep);
    auto recording = studio.record(played);

    // A recorder whose clock is fast puts each repeat at another fraction of a sample.
    if (GENERATE(false, true))
        recording.channels = resample(recording, sessionRate * (1 + 4e-6)).channels;

    for (const auto* given : {&sweep, &played})
    {
        const auto capture = deconvolve(recording, *given);
        CHECK(capture.numSweeps == 4);
        CHECK(capture.numPositions == 1);
        CHECK_FALSE(hasWarning(capture.findings));
        CHECK(capture.delaySeconds == Approx(0.3).margin(0.002));
        CHECK(capture.rangeDb - once.rangeDb == Approx(6).margin(2));
        CHECK(worstT30Error(capture.response, studio.room) < 0.03);
    }
}

TEST_CASE("A repeat that the recorder cut short is left out")
{
    const auto sweep = sessionSweep();
    const Studio studio{.room = knownRoom(sessionRate, 1, 0.4), .noiseDb = -80};
    auto recording = studio.record(followedBy(sweep, sweep));
    recording.channels[0].resize(toSamples(4.9, sessionRate));

    const auto capture = deconvolve(recording, sweep);
    CHECK(capture.numSweeps == 1);
    CHECK_FALSE(hasWarning(capture.findings));
    CHECK(worstT30Error(capture.response, studio.room) < 0.03);
}

TEST_CASE("A sweep from the left and then from the right gives true stereo")
{
    const auto sweep = sessionSweep();
    const auto paths = knownRoom(sessionRate, 4, 0.4).channels;
    const Studio left{.room = {sessionRate, {paths[0], paths[1]}}, .noiseDb = -80};
    const Studio right{
        .room = {sessionRate, {paths[2], paths[3]}}, .noiseDb = -80, .leadInSeconds = 0.7};

    const auto capture = deconvolve(followedBy(left.record(sweep), right.record(sweep)), sweep);
    CHECK(capture.numPositions == 2);
    REQUIRE(capture.response.numChannels() == 4);
    for (size_t c = 0; c < 4; ++c)
        CHECK(responseCorrelation(capture.response.channels[c], paths[c]) > 0.95);
}

TEST_CASE("A recording that starts late reports what it covers")
{
    const auto sweep = sessionSweep();
    const auto lateSeconds = GENERATE(0.75, 1.2);
    auto recording = Studio{.room = knownRoom(sessionRate, 1, 0.4), .noiseDb = -80}.record(sweep);
    auto& samples = recording.channels[0];
    samples.erase(samples.begin(), samples.begin() + std::lround(lateSeconds * sessionRate));

    const auto capture = deconvolve(recording, sweep);
    CHECK(capture.lowHz ==
          Approx(20 * std::pow(0.49 * sessionRate / 20, lateSeconds / 2)).epsilon(0.05));
    CHECK(firstWarningOn(capture) == FindingCode::lowsMissing);
}

TEST_CASE("A wrong sample rate is found, corrected and named")
{
    const auto sweep = sessionSweep();
    Studio studio{.room = knownRoom(sessionRate, 1, 0.4), .noiseDb = -80};
    Signal recording;
    auto wanted = FindingCode::recordingRateWrong;

    SECTION("the recording is mislabelled")
    {
        recording = studio.record(sweep);
        recording.sampleRate = GENERATE(22050, 48000);
    }
    SECTION("the recorder ran slow")
    {
        studio.room = knownRoom(22050, 1, 0.4);
        recording = studio.record(sweep);
        recording.sampleRate = sessionRate;
    }
    SECTION("the player ran slow")
    {
        recording = studio.record({22050, sweep.channels});
        wanted = FindingCode::sweepRateWrong;
    }

    const auto capture = deconvolve(recording, sweep);
    CHECK(capture.response.sampleRate == studio.room.sampleRate);
    CHECK(responseCorrelation(capture.response.channels[0], studio.room.channels[0]) > 0.9);
    CHECK(firstWarningOn(capture) == wanted);
}
} // namespace tailfit::test
