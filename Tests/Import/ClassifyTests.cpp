#include "Analysis/Degrade.h"
#include "Analysis/Onset.h"
#include "Files/Audio/AudioReader.h"
#include "Import/Classify.h"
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
    CHECK(mayBeResponse(classify(room)));
    CHECK(mayBeResponse(classify(spaced)));
    CHECK(mayBeResponse(classify(withNoise(spaced, gainToDb(peak) - 30))));
    CHECK(mayBeResponse(classify(cutTo(room, secondsTo25Db(room)))));
    CHECK(mayBeResponse(classify(changed(room, [=](double x, double) { return x + peak / 3; }))));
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
    CHECK(mayBeResponse(classify(Signal::silence(8000, 2, 8000))));
}

TEST_CASE("A sweep is known whether it rises or falls, and through noise")
{
    CHECK(classify(sweepBetween(20, 7000, 2)) == InputKind::sweep);
    CHECK(classify(sweepBetween(7000, 20, 1)) == InputKind::sweep);
    CHECK(classify(withNoise(padded(sweepBetween(20, 7000, 2), 1, 1), -30)) == InputKind::sweep);
}

TEST_CASE("A held note, long drumming and noise are no responses, and a short rhythm may be one")
{
    const auto drumming = [](double seconds)
    {
        return padded(changed(whiteNoise(8000, 1, seconds, 1), [](double x, double t)
                              { return x * std::exp(-30 * std::fmod(t, 0.25)); }),
                      0.3, 0);
    };
    CHECK(classify(drumming(8)) == InputKind::speechOrMusic);
    CHECK(classify(drumming(3)) == InputKind::maybeRecording);
    CHECK(classify(decayingNoise(8000, 1, 1, 1, 1)) == InputKind::response);
    CHECK(classify(sweepBetween(440, 441, 2)) == InputKind::speechOrMusic);
    CHECK(classify(whiteNoise(16000, 2, 2, 1)) == InputKind::steadyNoise);
}

TEST_CASE("Every measured and unusual room is accepted, however damaged", "[rooms]")
{
    for (const auto* folder : {"rooms/measured", "rooms/unusual"})
        for (const auto& path : sharedFilesIn(folder))
        {
            CAPTURE(path.filename().string());
            auto room = readAudio(path);
            CHECK(mayBeResponse(classify(room)));
            room.channels.resize(1);
            checkAcceptedHoweverDamaged(room);
        }
}

TEST_CASE("Recorded music, speech and sweeps are refused", "[rooms]")
{
    for (const auto& [folder, kind] :
         {std::pair{"rooms/dry", InputKind::speechOrMusic}, {"rooms/sweep", InputKind::sweep}})
        for (const auto& path : sharedFilesIn(folder))
            CHECK(classify(readAudio(path)) == kind);
}
