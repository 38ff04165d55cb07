#include "Analysis/Colour.h"
#include "Edit/Edits.h"
#include "Files/Preset/Preset.h"
#include "Fit/MadeResponse.h"
#include "Support/Catch.h"
#include "Synthesis/Draw.h"

#include <numeric>

namespace tailfit::test
{
namespace
{
Signal withTone(Signal signal, double hz, double amplitude, double t60Seconds)
{
    return changed(std::move(signal),
                   [=](double sample, double seconds)
                   {
                       const auto level = amplitude * dbToGain(-60 * seconds / t60Seconds);
                       return seconds < 0.005
                                  ? sample
                                  : sample + level * std::sin(twoPi * hz * seconds + hz);
                   });
}

/** The amplitude of a frequency in the 0.2 s from a time on. */
double toneDbAt(const Signal& signal, double hz, double seconds)
{
    const auto first = toSamples(seconds, signal.sampleRate);
    std::complex<double> sum;
    for (auto n = first; n < first + toSamples(0.2, signal.sampleRate); ++n)
        sum += std::polar<double>(1, -twoPi * hz * static_cast<double>(n) / signal.sampleRate) *
               static_cast<double>(signal.channels[0].at(n));
    return gainToDb(std::abs(sum));
}

const Mode* modeNear(const Room& room, double hz)
{
    const auto& modes = room.model().channels[0].modes;
    const auto mode = std::find_if(modes.begin(), modes.end(),
                                   [=](const Mode& m) { return std::abs(m.hz - hz) < 0.3; });
    return mode == modes.end() ? nullptr : &*mode;
}

/** The largest normalised correlation of two tails within 25 ms of lag. */
double tailSimilarity(const Signal& a, const Signal& b)
{
    const auto first = toSamples(0.15, a.sampleRate), count = toSamples(0.2, a.sampleRate);
    const auto reach = toSamples(0.025, a.sampleRate);
    const auto product = [&](const float* x, const float* y)
    { return std::inner_product(x, x + count, y, 0.0); };
    const auto* x = &a.channels[0][first];
    double most = 0;
    for (const auto* y = &b.channels[0][first - reach]; y < &b.channels[0][first + reach]; ++y)
        most = std::max(most, std::abs(product(x, y)) / std::sqrt(product(x, x) * product(y, y)));
    return most;
}

Colour colourOf(const Signal& signal)
{
    const PaddedFft fft(signal.sampleRate, 0, signal.seconds());
    return measureColour(makeSemitoneBank(fft), fft.transform(signal.channels[0]));
}

/** A notch about a semitone wide in the middle of semitone 47, as a loudspeaker's crossover has. */
Signal notchedResponse()
{
    auto signal = madeResponse(1, 0.7);
    const PaddedFft fft(signal.sampleRate, 0, signal.seconds());
    auto spectrum = fft.transform(signal.channels[0]);
    for (size_t k = 0; k < spectrum.size(); ++k)
    {
        const Complex offset(
            0, static_cast<float>((static_cast<double>(k) / fft.seconds() - colourEdgeHz(47.5)) /
                                  300));
        spectrum[k] *= offset / (1.0f + offset);
    }
    signal.channels[0] = fft.samples(spectrum, signal.sampleRate, signal.numSamples());
    return signal;
}
} // namespace

TEST_CASE("A resonance is kept at any frequency, and follows Decay at a fixed pitch")
{
    const auto hz = GENERATE(131.0, 707.0, 2345.0, 9100.0);
    CAPTURE(hz);
    const auto measured = withTone(madeResponse(1.6, 1), hz, 0.3, 1.3);
    const auto room = fitted(measured);
    const auto* mode = modeNear(room, hz);
    REQUIRE(mode != nullptr);
    CHECK(mode->t60Seconds == Approx(1.3).epsilon(0.1));
    CHECK(toneDbAt(draw(modelledOf(room)).signal, hz, 0.5) ==
          Approx(toneDbAt(measured, hz, 0.505)).margin(2));

    Controls controls;
    controls.set(Control::decay, 2);
    const auto longer = draw(edit(modelledOf(room), controls)).signal;
    CHECK(toneDbAt(longer, hz, 0.5) - toneDbAt(longer, hz, 1.5) == Approx(60 / 2.6).margin(3.5));
    CHECK(toneDbAt(longer, hz, 1) > toneDbAt(longer, hz + 10, 1) + 10);
}

TEST_CASE("Neither noise nor a steady whistle is taken for resonances")
{
    const auto whistling = changed(madeResponse(2, 1), [](double sample, double seconds)
                                   { return sample + 0.002 * std::sin(twoPi * 3210 * seconds); });
    const auto room = fitted(whistling);
    CHECK(modeNear(room, 3210) == nullptr);
    CHECK(std::ranges::count_if(room.model().channels[0].modes,
                                [](const Mode& m) { return m.hz > 400; }) <= 3);
}

TEST_CASE("A tail of many resonances is a new waveform in every draw")
{
    auto measured = madeResponse(1, 0.8);
    for (int k = 0; k < 40; ++k)
        measured = withTone(std::move(measured), 900 + 71.3 * k + 0.4 * k * k, 0.5, 0.8);
    const auto room = fitted(measured);
    CHECK(room.model().channels[0].modes.size() >= 40);

    const auto drawn = draw(modelledOf(room)).signal;
    CHECK(tailSimilarity(drawn, measured) < 0.45);
    CHECK(tailSimilarity(drawn, draw(modelledOf(room), {.seed = 2}).signal) < 0.45);
}

TEST_CASE("A notch narrower than a band is kept, and Character fades it")
{
    const auto measured = notchedResponse();
    const auto wanted = colourOf(measured);
    REQUIRE(wanted.lateDb[47] < -6);

    const auto room = parsePreset(presetText(fitted(measured))).room;
    const auto got = colourOf(draw(modelledOf(room)).signal);
    CHECK(got.earlyDb[47] < wanted.earlyDb[47] / 2);
    CHECK(got.lateDb[47] == Approx(wanted.lateDb[47]).margin(3));

    Controls controls;
    controls.set(Control::character, 0);
    CHECK(colourOf(draw(edit(modelledOf(room), controls)).signal).lateDb[47] > -2.5);
}
} // namespace tailfit::test
