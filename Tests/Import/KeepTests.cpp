#include "Analysis/Onset.h"
#include "Dsp/Random.h"
#include "Files/Audio/ReadMeasurement.h"
#include "Import/KeptResponse.h"
#include "Support/Catch.h"

namespace tailfit::test
{
namespace
{
Signal reversedResponse()
{
    auto signal = decayingNoise(keptRate, 2, 1.2, 1.6, 1);
    for (auto& channel : signal.channels)
        std::ranges::reverse(channel);
    return signal;
}

/** Bursts that get louder, as from a bouncing ball played backwards. */
Signal reboundResponse()
{
    return changed(whiteNoise(keptRate, 1, 1.2, 1), [](double x, double t)
                   { return x * (0.3 + t) * std::exp(-80 * std::fmod(t, 0.15)); });
}

/** A level that holds, and then falls faster and faster into noise. */
Signal nonlinearResponse()
{
    return withNoise(changed(whiteNoise(keptRate, 1, 0.45, 1), [](double x, double t)
                             { return x * dbToGain(-45 * std::pow(t / 0.4, 6)); }),
                     -50);
}

/** A chirp that goes round two delay lines. */
Signal springResponse()
{
    auto sum = Signal::silence(keptRate, 1, toSamples(1.5, keptRate));
    for (const auto loopSeconds : {0.033, 0.041})
        sum = plus(sum, changed(sum,
                                [=](double, double t)
                                {
                                    const auto age = std::fmod(t, loopSeconds);
                                    return std::sin(twoPi * 60000 * age * age) * dbToGain(-40 * t);
                                }));
    return sum;
}

/** Separate taps whose rate grows until they have merged at the given time. */
Signal tapsResponse(double mergedSeconds)
{
    Random random(3);
    return changed(decayingNoise(keptRate, 1, 2.5, 2.5, 1),
                   [&](double x, double t)
                   {
                       const auto share = std::min(0.05 + square(t / mergedSeconds), 1.0);
                       return random.uniform() < share ? x / std::sqrt(share) : 0;
                   });
}

double onsetSecondsOf(const Signal& signal)
{
    return static_cast<double>(findOnset(signal)) / signal.sampleRate;
}
} // namespace

TEST_CASE("A room stays a model, and the lead that was cut is reported")
{
    const auto room = savedFit(withNoise(padded(madeResponse(1.2, 0.6), 0.036, 0), -50));
    CHECK(keptIn(room) == Keep::early);
    CHECK(onsetSecondsOf(heard(room)) == Approx(leadSeconds).margin(2e-4));
    CHECK(findingIn(room.findings, FindingCode::leadCut).numbers.at(0) ==
          Approx(0.04).margin(0.0005));
    CHECK_FALSE(hasWarning(room.findings));
}

TEST_CASE("Effects play as they are, and nothing follows their end")
{
    const auto shaped = [](const char* shape) {
        return Finding{FindingCode::sampled, {}, {shape}};
    };
    const std::vector<std::pair<Signal, Finding>> effects{
        {gatedResponse(), shaped("gate")},
        {nonlinearResponse(), shaped("gate")},
        {reversedResponse(), shaped("swell")},
        {reboundResponse(), shaped("rhythm")},
        {springResponse(), shaped("resonant")},
        {tapsResponse(100), shaped("sparse")},
        {cabinetResponse(), {FindingCode::sampledAsFilter}},
        {whiteNoise(keptRate, 1, 1.1, 1), shaped("gate")}};
    for (const auto& [file, finding] : effects)
    {
        CAPTURE(finding.names, file.seconds());
        const auto room = savedFit(file);
        CHECK(findingIn(room.findings, finding.code).names == finding.names);
        CHECK_FALSE(hasFinding(room.findings, FindingCode::rangeLimitedByNoise));

        // The plugin's controls, whose Direct is off, take nothing away either.
        for (const auto& controls : {Controls::asMeasured(), Controls()})
        {
            const auto played = heard(room, controls);
            CHECK(nullDepthDb(file, played) < -100);
            CHECK(played.numSamples() <= file.numSamples());
        }
    }
}

TEST_CASE("An effect that is forced into a model gets a warning, and is not refused")
{
    const auto room = savedFit(reboundResponse(), Keep::early);
    CHECK(keptIn(room) == Keep::early);
    CHECK(hasFinding(room.findings, FindingCode::modelledAgainstShape));
}

TEST_CASE("A hall whose echoes merge late is a model, with no warning")
{
    const auto room = savedFit(tapsResponse(0.7));
    CHECK(keptIn(room) == Keep::early);
    CHECK_FALSE(hasFinding(room.findings, FindingCode::modelledAgainstShape));
    CHECK_FALSE(hasFinding(room.findings, FindingCode::sampled));
}

TEST_CASE("A room whose draw loses its shape keeps its recording")
{
    // No envelope of the model opens and shuts this fast, this late.
    const auto file = withNoise(changed(madeResponse(3.5, 2.5), [](double x, double t)
                                        { return t > 0.9 && t < 0.98 ? x / 30 : x; }),
                                -70);
    const auto room = savedFit(file);
    const auto played = heard(room);
    CHECK(keptIn(room) == Keep::all);
    CHECK(hasFinding(room.findings, FindingCode::extendedForShape));
    CHECK(spanLevelDb(played, 0.91, 0.96) < spanLevelDb(played, 1, 1.05) - 20);
}

TEST_CASE("A response with no direct sound keeps its pre-delay")
{
    const auto keep = GENERATE(Keep::automatic, Keep::nothing, Keep::all);
    const auto delay = GENERATE(0.049, 0.168);
    const auto room = savedFit(padded(decayingNoise(keptRate, 2, 1, 0.8, 1), delay, 0), keep);
    CHECK(onsetSecondsOf(heard(room)) == Approx(delay).margin(0.002));
    CHECK(onsetSecondsOf(heard(room, {}, {Layout::mono, 44100, true})) ==
          Approx(delay).margin(0.005));
    CHECK(hasFinding(room.findings, FindingCode::preDelayKept));

    // The gate counts from the sound, and not from the start of the silence.
    const auto gated = heard(room, Controls::asMeasured().set(Control::gate, 100));
    CHECK(gated.seconds() == Approx(delay + 0.1).margin(0.002));
}

TEST_CASE("Speech and sweeps are refused, and play if all is kept")
{
    const auto speech = changed(Signal::silence(keptRate, 1, toSamples(2, keptRate)),
                                [](double, double t)
                                {
                                    const auto cycles = 120 * t + 15 * t * t;
                                    return (std::fmod(cycles, 1) - 0.5) *
                                           std::pow(std::sin(pi * t / 0.3), 4) * (1 + t);
                                });
    const auto sweep = changed(speech, [](double, double t)
                               { return std::sin(twoPi * 20 * std::expm1(3 * t) / 3); });
    for (const auto& [file, cause] : {std::pair{speech, "music or speech"}, {sweep, "sine sweep"}})
    {
        CHECK_THROWS_AS(savedFit(file), NotAResponse);
        CHECK_THROWS_WITH(savedFit(file), ContainsSubstring(cause));
        CHECK(nullDepthDb(file, heard(savedFit(file, Keep::all))) < -100);
    }
}

TEST_CASE("Nine in ten measured and everyday rooms stay models", "[rooms]")
{
    for (const auto* folder : {"rooms/measured", "rooms/everyday"})
    {
        double numRooms = 0, numModels = 0;
        for (const auto& path : sharedFilesIn(folder))
        {
            numRooms += 1;
            numModels += keptIn(importRoom(readMeasurement(path))) == Keep::all ? 0 : 1;
        }
        CHECK(numModels >= 0.9 * numRooms);
    }
}

TEST_CASE("The model of a gate has no match, whatever is kept")
{
    const auto keep = GENERATE(Keep::nothing, Keep::early);
    CHECK_FALSE(savedFit(gatedResponse(), keep).fidelity.score);
}
} // namespace tailfit::test
