// A known room under the fades that audio editors offer.

#include "Analysis/Onset.h"
#include "Fit/FadeFit.h"
#include "Fit/MadeResponse.h"
#include "Support/Catch.h"

#include <functional>

namespace tailfit::test
{
namespace
{
/** Each gives the gain from the share of the fade that is left. */
using FadeCurve = std::function<double(double)>;

std::vector<FadeCurve> editorsCurves()
{
    return {[](double left) { return left; }, [](double left) { return left * left; },
            [](double left) { return std::sin(pi / 2 * left); },
            [](double left) { return (1 - std::cos(pi * left)) / 2; },
            [](double left) { return left * left * (3 - 2 * left); }};
}

Signal fadedFrom(const Signal& signal, double startSeconds, const FadeCurve& curve)
{
    const auto end = signal.seconds();
    return changed(signal,
                   [&](double sample, double seconds) {
                       return sample * curve(std::min((end - seconds) / (end - startSeconds), 1.0));
                   });
}

std::optional<FileFade> fadeIn(const Signal& signal)
{
    return fitFade(signal, findOnset(signal)).fade;
}
} // namespace

TEST_CASE("A fade's gain is found, whatever its shape and length")
{
    const auto index = GENERATE(range<size_t>(0, editorsCurves().size()));
    const auto start = GENERATE(0.55, 0.9);
    CAPTURE(index, start);
    const auto curve = editorsCurves()[index];
    const auto file = fadedFrom(madeResponse(1.2, 1.5, 2), start, curve);
    const auto fade = fadeIn(file);
    REQUIRE(fade.has_value());
    for (const auto left : {0.9, 0.7, 0.5})
        CHECK(gainToDb(fade->gainAt(std::lerp(file.seconds(), start, left))) ==
              Approx(gainToDb(curve(left))).margin(1.5));
}

TEST_CASE("A room keeps its decay time under a fade that starts 22 dB down")
{
    const auto index = GENERATE(range<size_t>(0, editorsCurves().size()));
    CAPTURE(index);
    const auto whole = madeResponse(1.2, 1.5);
    const auto room = fitted(fadedFrom(whole, 0.55, editorsCurves()[index]));
    for (const auto hz : {1000, 2000, 4000})
        CHECK(decaySecondsAt(room.model(), hz) == Approx(1.5).epsilon(0.05));
    CHECK(room.fidelity.score.value() > 0.8);
}

TEST_CASE("An exponential fade is cut off, and the decay is continued from before it")
{
    const auto room = fitted(fadedFrom(madeResponse(1.2, 1.5), 0.8,
                                       [](double left) { return std::pow(1e-3, 1 - left); }));
    CHECK(decayError(room, 1.5) < 0.1);
    CHECK(hasFinding(room.findings, FindingCode::fadesEarly));
}

TEST_CASE("No fade is found in a cut, in noise, in two slopes or in a plate's bend")
{
    CHECK_FALSE(fadeIn(madeResponse(0.7, 1.5)).has_value());
    CHECK_FALSE(fadeIn(withNoise(madeResponse(2, 0.8), -40)).has_value());
    CHECK_FALSE(
        fadeIn(plus(madeResponse(2, 0.5), decayingNoise(24000, 1, 2.005, 3, 9), -25)).has_value());
    CHECK_FALSE(fadeIn(changed(madeResponse(2.2, 10), [](double sample, double seconds)
                               { return sample * dbToGain(-34 * std::max(seconds - 1, 0.0)); }))
                    .has_value());
}

TEST_CASE("A loud shelf that is faded out, as in a gated reverb, is not undone")
{
    const auto shelf = withNoise(madeResponse(0.8, 0.8), -25);
    CHECK_FALSE(fadeIn(fadedFrom(shelf, 0.45, editorsCurves()[0])).has_value());
}

TEST_CASE("A fade that starts too early to be undone draws a warning, and a plain decay does not")
{
    const auto whole = madeResponse(1.2, 1.5);
    CHECK(hasFinding(fitted(fadedFrom(whole, 0.2, editorsCurves()[3])).findings,
                     FindingCode::fadeSuspected));
    CHECK_FALSE(hasFinding(fitted(whole).findings, FindingCode::fadeSuspected));
}

TEST_CASE("Dither that came after a fade is not raised into a tail")
{
    const auto file = withNoise(fadedFrom(madeResponse(1.2, 1.5), 0.6, editorsCurves()[3]), -50);
    const auto room = fitted(file);
    CHECK(decayError(room, 1.5) < 0.08);
    CHECK(responseSeconds(room.model()) < 3.5);
}

TEST_CASE("Noise under a fade is measured at its level before the fade")
{
    const auto room =
        fitted(fadedFrom(withNoise(madeResponse(2, 0.8), -35), 1, editorsCurves()[3]));
    CHECK(decayError(room, 0.8) < 0.1);
    CHECK(powerToDb(room.model().channels[0].bands[20].noisePower / 24000) ==
          Approx(-35).margin(1.5));
    CHECK_FALSE(hasFinding(room.findings, FindingCode::rumbleLeftOut));
}
} // namespace tailfit::test
