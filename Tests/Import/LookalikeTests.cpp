// Sounds that can be taken for one another: a room and a rhythm, a word and an effect, a cabinet
// and a room that was cut short.

#include "Analysis/BandFilters.h"
#include "Analysis/RoomAcoustics.h"
#include "Dsp/Random.h"
#include "Dsp/WindowedFft.h"
#include "Import/Classify.h"
#include "Import/KeptResponse.h"
#include "Import/Refusals.h"
#include "Import/ResponseShape.h"
#include "Support/Catch.h"

namespace tailfit::test
{
namespace
{
constexpr double lookalikeRate = 16000;

Signal blank(double seconds)
{
    return Signal::silence(lookalikeRate, 1, toSamples(seconds, lookalikeRate));
}

Signal inBand(Signal signal, FilterBand band)
{
    signal.channels[0] = filterBand(signal.channels[0], signal.sampleRate, band);
    return signal;
}

/** Its decay time falls from the given one at 125 Hz by a factor with each octave. */
Signal tankResponse(double bassT60Seconds, double factor, uint64_t seed)
{
    auto sum = blank(bassT60Seconds * 0.7);
    for (int octave = 0; octave < 6; ++octave)
        sum = plus(sum, inBand(decayingNoise(lookalikeRate, 1, sum.seconds(),
                                             bassT60Seconds / std::pow(factor, octave),
                                             10 * seed + static_cast<uint64_t>(octave)),
                               FilterBand::octave(125 * std::exp2(octave))));
    return sum;
}

/** One syllable, whose pitch falls by a tenth. */
Signal syllable(double hz, double seconds)
{
    return changed(blank(seconds),
                   [=](double, double t)
                   {
                       double sum = 0;
                       for (double harmonic = 1; harmonic * hz < 3000; ++harmonic)
                           sum += std::sin(twoPi * harmonic * hz * t * (1 - 0.05 * t / seconds)) /
                                  harmonic;
                       return sum * std::sin(pi * t / seconds);
                   });
}

Signal throughRoom(const Signal& sound, double t60Seconds)
{
    Random random(4);
    auto sum = padded(sound, 0, t60Seconds);
    for (int echo = 0; echo < 200; ++echo)
    {
        const auto seconds = random.uniform(0.003, t60Seconds / 2);
        sum = plus(sum, padded(sound, seconds, 0), -12 - 60 * seconds / t60Seconds);
    }
    return sum;
}

Signal throughComb(Signal signal, size_t delay, float feedback)
{
    auto& samples = signal.channels[0];
    for (auto n = delay; n < samples.size(); ++n)
        samples[n] += feedback * samples[n - delay];
    return signal;
}

/** The noise fills the room, and dies away when it is switched off. */
Signal interruptedNoise(double onSeconds, double t60Seconds)
{
    return changed(whiteNoise(lookalikeRate, 1, onSeconds + 1.2 * t60Seconds, 2),
                   [=](double x, double t)
                   {
                       const auto left = [=](double age)
                       { return dbToPower(-60 * std::max(age, 0.0) / t60Seconds); };
                       return x * std::sqrt(left(t - onSeconds) - left(t));
                   });
}

/** Image sources of one sign, or of either. */
Signal imageResponse(bool isOneSided)
{
    Random random(5);
    return changed(blank(0.8),
                   [&](double, double t)
                   {
                       const auto count = 200 * square(t + 0.01);
                       const auto scatter = random.uniform(-1, 1) * std::sqrt(3 * count);
                       const auto pulses = t == 0 ? 1 : scatter + (isOneSided ? count : 0);
                       return pulses / (t + 0.01) * dbToGain(-60 * t / 0.7);
                   });
}

Signal unitPulse(double seconds)
{
    return changed(blank(seconds), [](double, double t) { return t == 0 ? 1 : 0; });
}

/** A windowed ideal band-pass, plus some of the input. */
Signal linearPhaseBand(double lowHz, double highHz, double throughGain, size_t numTaps)
{
    auto filter = Signal::silence(lookalikeRate, 1, numTaps);
    for (size_t n = 0; n < numTaps; ++n)
    {
        const auto t = (static_cast<double>(n) - static_cast<double>(numTaps) / 2) / lookalikeRate;
        const auto tap =
            t == 0 ? 2 * (highHz - lowHz) + throughGain * lookalikeRate
                   : (std::sin(twoPi * highHz * t) - std::sin(twoPi * lowHz * t)) / (pi * t);
        filter.channels[0][n] = static_cast<float>(tap * hannAt(n, numTaps) / lookalikeRate);
    }
    return filter;
}
} // namespace

TEST_CASE("A long room whose bass outlasts its treble is a room, and no rhythm")
{
    const auto [t60Seconds, factor] = GENERATE(std::pair{60.0, 1.7}, std::pair{20.0, 2.5});
    const auto tank = tankResponse(t60Seconds, factor, GENERATE(1u, 2u));
    CAPTURE(t60Seconds);
    CHECK(classify(tank) == InputKind::response);
    CHECK(shapeOf(tank) == ResponseShape::decay);
    CHECK(classify(inBand(tank, {50, 150})) == InputKind::response);
}

TEST_CASE("Echoes in the bass alone are still a rhythm")
{
    const auto echoes = changed(decayingNoise(lookalikeRate, 1, 3, 6, 1), [](double x, double t)
                                { return x * std::exp(-30 * std::fmod(t, 0.3)); });
    CHECK(shapeOf(inBand(echoes, FilterBand::octave(125))) == ResponseShape::rhythm);
}

TEST_CASE("One word is speech, dry or in a room")
{
    const auto word = syllable(GENERATE(105, 220), GENERATE(0.25, 0.7));
    CHECK(classify(word) == InputKind::speechOrMusic);
    CHECK_THROWS_AS(savedFit(withNoise(padded(throughRoom(word, 0.4), 0.3, 0), -50)), NotAResponse);
}

TEST_CASE("A comb, a boom or hum has a pitch, but is no voice")
{
    const auto tail = decayingNoise(lookalikeRate, 1, 1.5, GENERATE(0.3, 1.5), 1);
    for (const size_t delay : {37u, 61u, 163u})
        for (const auto feedback : {0.7f, 0.97f})
            CHECK(classify(throughComb(tail, delay, feedback)) == InputKind::response);
    for (const auto band : {FilterBand::octave(125), FilterBand{70, 220}, FilterBand{80, 320}})
        CHECK(classify(inBand(tail, band)) == InputKind::response);

    const auto buzzing = changed(padded(tail, 0.5, 0), [](double x, double t)
                                 { return x + 0.3 * std::fmod(100 * t, 1); });
    CHECK(mayBeResponse(classify(withNoise(buzzing, -24))));
}

TEST_CASE("Interrupted noise is refused, and a gate or a slow bloom is not")
{
    for (const auto& [onSeconds, t60Seconds] : {std::pair{1.0, 1.0}, {3.0, 0.3}, {3.0, 5.0}})
    {
        CAPTURE(onSeconds, t60Seconds);
        const auto noise = interruptedNoise(onSeconds, t60Seconds);
        CHECK(classify(noise) == InputKind::interruptedNoise);
        CHECK_THROWS_WITH(
            requireDecay(selectTake(asMeasurement(withNoise(padded(noise, 0.5, 0.5), -40)))),
            ContainsSubstring("interrupted-noise"));
    }

    const auto noise = whiteNoise(lookalikeRate, 1, 3, 1);
    CHECK(mayBeResponse(classify(changed(noise, [](double x, double t)
                                         { return x * std::clamp((1.1 - t) / 0.3, 0.0, 1.0); }))));
    CHECK(mayBeResponse(
        classify(changed(noise, [](double x, double t) { return x * t * t * std::exp(-3 * t); }))));
}

TEST_CASE("An analysis warns of a gate, and not of a room")
{
    CHECK(hasFinding(requireDecay(Take(asMeasurement(gatedResponse()))), FindingCode::notADecay));
    CHECK(requireDecay(Take(asMeasurement(madeResponse(1, 0.6)))).empty());
}

TEST_CASE("The image method's DC is removed, so that its clarity is that of the room")
{
    const auto c50Of = [](const Take& take)
    {
        const auto acoustics =
            analyseResponse(take.measurement.response.signal, {false, false, false});
        return acoustics.channels[0].broadband.c50Db.value();
    };
    const auto room = selectTake(asMeasurement(imageResponse(false)));
    const auto simulated = selectTake(asMeasurement(imageResponse(true)));
    CHECK(c50Of(Take(asMeasurement(imageResponse(true)))) < c50Of(room) - 3);
    CHECK(c50Of(simulated) == Approx(c50Of(room)).margin(0.2));
    CHECK(hasFinding(simulated.measurement.findings, FindingCode::dcRemoved));
    CHECK(room.measurement.findings.empty());

    const auto offset = changed(imageResponse(false), [](double x, double) { return x + 3; });
    CHECK(selectTake(asMeasurement(offset)).measurement.findings.empty());
}

TEST_CASE("Cabinets and equalisers of either phase are filters")
{
    const auto pulse = unitPulse(0.5);
    for (const auto& filter :
         {cabinetResponse(), cutTo(cabinetResponse(), 0.01), pulse,
          plus(pulse, inBand(pulse, FilterBand::octave(63)), 12), inBand(pulse, {40, 120}),
          inBand(pulse, {300, 3400}), linearPhaseBand(40, 60, 0.1, 16384),
          linearPhaseBand(0, 150, 0, 4096), linearPhaseBand(300, 3400, 0, 512)})
    {
        CAPTURE(filter.seconds(), filter.channels[0][1]);
        CHECK(isFilter(savedFit(filter).sound));
    }
}

TEST_CASE("A room that was cut short is no filter, and claims no match")
{
    const auto seconds = GENERATE(0.03, 0.05, 0.1);
    const auto t60Seconds = GENERATE(0.25, 2.0);
    CAPTURE(seconds, t60Seconds);
    const auto room = savedFit(madeResponse(seconds, t60Seconds));
    CHECK_FALSE(isFilter(room.sound));
    CHECK(playsAsRecorded(room));
    CHECK_FALSE(room.fidelity.score.has_value());
}

TEST_CASE("Only a model has a match, even in a preset that stored one for its samples")
{
    CHECK(savedFit(madeResponse(1, 0.6)).fidelity.score.has_value());
    for (auto room : {importRoom(asMeasurement(gatedResponse())),
                      importRoom(asMeasurement(madeResponse(1, 0.6)), {Keep::all})})
    {
        CHECK_FALSE(room.fidelity.score.has_value());
        room.fidelity.score = 1;
        CHECK_FALSE(parsePreset(presetText(room)).room.fidelity.score.has_value());
    }
}
} // namespace tailfit::test
