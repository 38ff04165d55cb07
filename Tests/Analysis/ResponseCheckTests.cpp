#include "Analysis/Degrade.h"
#include "Analysis/Onset.h"
#include "Analysis/ResponseCheck.h"
#include "Files/Audio/AudioReader.h"
#include "Support/Catch.h"

using namespace tailfit;
using namespace tailfit::test;

namespace
{
/** Until all but 25 dB of the first channel's energy has come. */
double secondsTo25Db(const Signal& signal)
{
    const auto& samples = signal.channels[0];
    auto total = 0.0, late = 0.0;
    for (const double x : samples)
        total += x * x;
    auto end = samples.size();
    while (late < total * dbToPower(-25))
        late += square<double>(samples[--end]);
    return static_cast<double>(end + 1) / signal.sampleRate;
}

void checkAcceptedHoweverDamaged(const Signal& room)
{
    const double peak = peakMagnitude(room.channels[0]);
    const auto spaced = padded(room, 1, 2);
    CHECK_NOTHROW(checkIsResponse(room));
    CHECK_NOTHROW(checkIsResponse(spaced));
    CHECK_NOTHROW(checkIsResponse(withNoise(spaced, gainToDb(peak) - 30)));
    CHECK_NOTHROW(checkIsResponse(cutTo(room, secondsTo25Db(room))));
    CHECK_NOTHROW(checkIsResponse(changed(room, [=](double x, double) { return x + peak / 3; })));
}

Signal sweepBetween(double fromHz, double toHz, double seconds)
{
    const auto rate = std::log(toHz / fromHz) / seconds;
    return changed(Signal::silence(16000, 1, toSamples(seconds, 16000)), [=](double, double t)
                   { return std::sin(twoPi * fromHz * std::expm1(rate * t) / rate); });
}
} // namespace

TEST_CASE("Short, long, gated and echoing responses are accepted", "[slow]")
{
    for (const auto t60 : {0.1, 1.0, 12.0})
        checkAcceptedHoweverDamaged(decayingNoise(8000, 1, t60, t60, 1));

    checkAcceptedHoweverDamaged(whiteNoise(8000, 1, 0.5, 1));
    checkAcceptedHoweverDamaged(changed(decayingNoise(8000, 1, 4, 10, 1), [](double x, double t)
                                        { return x * std::exp(-60 * std::fmod(t, 0.3)); }));
    CHECK_NOTHROW(checkIsResponse(Signal::silence(8000, 2, 8000)));
}

TEST_CASE("A sweep is refused with the command that turns it into a response")
{
    const auto advice = ContainsSubstring("tailfit deconvolve");
    CHECK_THROWS_WITH(checkIsResponse(sweepBetween(20, 7000, 2)), advice);
    CHECK_THROWS_WITH(checkIsResponse(sweepBetween(7000, 20, 1)), advice);
    CHECK_THROWS_WITH(checkIsResponse(withNoise(padded(sweepBetween(20, 7000, 2), 1, 1), -30)),
                      advice);
}

TEST_CASE("A held note, long drumming and noise are refused, and a short rhythm gets a warning")
{
    const auto drumming = [](double seconds)
    {
        return padded(changed(whiteNoise(8000, 1, seconds, 1), [](double x, double t)
                              { return x * std::exp(-30 * std::fmod(t, 0.25)); }),
                      0.3, 0);
    };
    CHECK_THROWS_WITH(checkIsResponse(drumming(8)), ContainsSubstring("tailfit match"));
    CHECK_THAT(checkIsResponse(drumming(3)), ContainsSubstring("could be"));
    CHECK(checkIsResponse(decayingNoise(8000, 1, 1, 1, 1)).empty());
    CHECK_THROWS_WITH(checkIsResponse(sweepBetween(440, 441, 2)), ContainsSubstring("music"));
    CHECK_THROWS_WITH(checkIsResponse(whiteNoise(16000, 2, 2, 1)), ContainsSubstring("steady"));
}

TEST_CASE("Every measured and unusual room is accepted, however damaged", "[rooms]")
{
    for (const auto* folder : {"rooms/measured", "rooms/unusual"})
        for (const auto& path : sharedFilesIn(folder))
        {
            CAPTURE(path.filename().string());
            auto room = readAudio(path);
            CHECK_NOTHROW(checkIsResponse(room));
            room.channels.resize(1);
            checkAcceptedHoweverDamaged(room);
        }
}

TEST_CASE("Recorded music, speech and sweeps are refused", "[rooms]")
{
    for (const auto& [folder, words] :
         {std::pair{"rooms/dry", "music or speech"}, {"rooms/sweep", "deconvolve"}})
        for (const auto& path : sharedFilesIn(folder))
            CHECK_THROWS_WITH(checkIsResponse(readAudio(path)), ContainsSubstring(words));
}
