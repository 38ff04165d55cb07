#include "Dsp/Resample.h"
#include "Files/Audio/AudioWriter.h"
#include "Match/MadeRecordings.h"
#include "Match/MatchRoom.h"
#include "Match/Pair/RecoverResponse.h"
#include "Model/DecayCurve.h"
#include "Support/Catch.h"

#include <numeric>

namespace tailfit::test
{
namespace
{
constexpr double pairRate = 16000;

RecoveredResponse recoverWithoutGuess(const Signal& wet, const Signal& dry)
{
    return recoverResponse(wet, dry, {{{.hz = 1000, .t30Seconds = {0.9, 0.9, 0.9}}}});
}

/** The normalised correlation of two responses, at the best lag around the lead of 0.12 s. */
double bestCorrelation(const std::vector<float>& found, const std::vector<float>& truth)
{
    const auto product = [](std::span<const float> a, std::span<const float> b) {
        return std::inner_product(a.data(), a.data() + std::min(a.size(), b.size()), b.data(), 0.0);
    };
    double best = 0;
    for (auto lag = toSamples(0.11, pairRate); lag < toSamples(0.13, pairRate); ++lag)
        best = std::max(best, product(std::span(found).subspan(lag), truth));
    return best / std::sqrt(product(found, found) * product(truth, truth));
}

Signal fromSecond(const Signal& signal, double seconds)
{
    return excerptOf(signal, toSamples(seconds, signal.sampleRate), signal.numSamples());
}
} // namespace

TEST_CASE("A pair gives the response itself, whichever take starts first")
{
    const auto dry = babble(pairRate, 8, 2), response = plainResponse(pairRate, 1, 0.6, -3);
    const auto wet = recordThrough(dry, response);
    for (const auto offset : {-0.75, 0.5})
    {
        const auto found = recoverWithoutGuess(fromSecond(wet, -offset), fromSecond(dry, offset));
        CHECK(found.offsetSeconds == Approx(offset).margin(1e-4));
        CHECK(found.clockDrift == 0);
        CHECK(found.explainedShare > 0.99);
        CHECK(bestCorrelation(found.response.channels[0], response.channels[0]) > 0.98);
    }
}

TEST_CASE("Clock drift is measured and taken out", "[slow]")
{
    const auto dry = babble(pairRate, 8, 2);
    for (const auto ppm : {20.0, -1000.0})
    {
        auto wet = resample(recordThrough(dry, plainResponse(pairRate, 1, 0.5, 0)),
                            pairRate * (1 + 1e-6 * ppm));
        wet.sampleRate = pairRate;
        const auto found = recoverWithoutGuess(wet, dry);
        CHECK(1e6 * found.clockDrift == Approx(ppm).margin(0.3));
        CHECK(found.explainedShare > 0.99);
    }
}

TEST_CASE("A stereo reverb is copied without its dry sound, from a take at another rate", "[slow]")
{
    const auto dry = babble(pairRate, 8, 4);
    auto response = plainResponse(pairRate, 2, 1.1, -20);
    for (auto& channel : response.channels)
        channel.front() = 0;
    const auto match =
        matchRoom({recordThrough(dry, response), "return"}, {resample(dry, 44100), "send"});
    REQUIRE(match.alignment);
    CHECK(match.room.model().layout == Layout::stereo);
    for (const auto hz : {500.0, 4000.0})
        CHECK(decaySecondsAt(match.room.model(), hz) == Approx(1.1).epsilon(0.07));
}

TEST_CASE("A poly file at 192 kHz is matched as at 48 kHz", "[slow]")
{
    const auto dry = babble(pairRate, 5, 4);
    const TemporaryFolder folder;
    const auto take = polyOf({dry, recordThrough(dry, plainResponse(pairRate, 1, 0.6, 0))});
    writeAudio(folder / "take.wav", resample(take, 192000));

    const RecordedSound boom(folder / "take.wav");
    CHECK(boom.channels == std::vector<size_t>{1});
    CHECK(boom.read(1).numSamples() == 192000);
    const auto match = matchRoom(boom, boom.dryTake(folder / "take.wav"));
    REQUIRE(match.alignment);
    CHECK(match.alignment->offsetSeconds == Approx(0).margin(1e-3));
    CHECK(match.room.model().sampleRate == 48000);
    CHECK(decaySecondsAt(match.room.model(), 1000) == Approx(0.6).epsilon(0.07));
}

TEST_CASE("Noise neither shortens nor lengthens a recovered decay", "[slow]")
{
    const auto dry = babble(pairRate, 10, 6);
    const auto wet = recordThrough(dry, plainResponse(pairRate, 1, 1, 0), 12);
    const auto match = matchRoom({wet, "wet"}, {dry, "dry"});
    REQUIRE(match.alignment);
    for (const auto hz : {500.0, 1000.0, 2000.0})
        CHECK(decaySecondsAt(match.room.model(), hz) == Approx(1).epsilon(0.1));
}

TEST_CASE("Held notes leave no false tail in a recovered response", "[slow]")
{
    Random random(3);
    auto tune = Signal::silence(pairRate, 1, toSamples(6, pairRate));
    double hz = 0, phase = 0;
    for (size_t n = 0; n < tune.numSamples(); ++n)
    {
        const auto intoNote = static_cast<double>(n % 8000) / pairRate;
        hz = intoNote == 0 ? random.uniform(200, 500) : hz;
        phase += twoPi * hz / pairRate;
        for (auto partial = 1; partial <= 8; ++partial)
            tune.channels[0][n] +=
                static_cast<float>(sineRise(intoNote, 0, 0.005) * std::exp(-5 * intoNote) *
                                   std::sin(partial * phase) / square(partial));
    }

    const auto found =
        recoverWithoutGuess(recordThrough(tune, plainResponse(pairRate, 1, 0.6, 0), 30), tune);
    const auto energyFrom = [&](double seconds)
    {
        const auto rest = fromSecond(found.response, seconds).channels.front();
        return std::inner_product(rest.begin(), rest.end(), rest.begin(), 0.0);
    };
    CHECK(found.t60Seconds == Approx(0.6).epsilon(0.25));
    CHECK(powerToDb(energyFrom(0.9) / energyFrom(0)) < -40);
}

TEST_CASE("Steady noise, which tells a blind match nothing, makes a good pair", "[slow]")
{
    const auto dry = whiteNoise(pairRate, 1, 5, 3);
    const auto match =
        matchRoom({recordThrough(dry, plainResponse(pairRate, 1, 0.5, 0)), "wet"}, {dry, "dry"});
    CHECK(decaySecondsAt(match.room.model(), 1000) == Approx(0.5).epsilon(0.07));
}

TEST_CASE("A pair that says too little falls back on the blind estimate, and says so", "[slow]")
{
    const RecordedSound wet(babbleInRoom(0.8, 8), "wet");
    for (const auto& dry :
         {babble(pairRate, 8, 77), babble(pairRate, 0.6, 1), Signal::silence(pairRate, 1, 50000)})
    {
        const auto match = matchRoom(wet, {dry, "other"});
        CHECK(!match.alignment);
        const auto* warning = firstFinding(match.room.findings, Severity::warning);
        REQUIRE(warning != nullptr);
        CHECK((warning->code >= FindingCode::pairTooShort &&
               warning->code <= FindingCode::pairTooNarrow));
        CHECK(decaySecondsAt(match.room.model(), 1000) == Approx(0.8).epsilon(0.2));
    }
}

TEST_CASE("The same take twice is no room")
{
    const RecordedSound dry(babble(pairRate, 4, GENERATE(1, 2)), "dry");
    CHECK_THROWS_WITH(matchRoom(dry, dry), ContainsSubstring("the dry take itself"));
}
} // namespace tailfit::test
