#include "Analysis/Degrade.h"
#include "Analysis/Fidelity.h"
#include "Dsp/Maths.h"
#include "Files/Audio/ReadMeasurement.h"
#include "Fit/Exact/AuthorsFits.h"
#include "Fit/Exact/DenseReferences.h"
#include "Fit/Exact/ExactEm.h"
#include "Fit/Exact/ExactPosterior.h"
#include "Fit/Exact/FitExact.h"
#include "Fit/Exact/KnownRoom.h"
#include "Fit/Exact/OctaveSlices.h"
#include "Import/ImportedModel.h"
#include "Model/DecayCurve.h"
#include "Support/Catch.h"
#include "Support/Fixtures.h"
#include "Synthesis/Draw.h"

#include <numeric>

using namespace tailfit;
using namespace tailfit::test;

namespace
{
ExactModel smallModel()
{
    return {{1, -0.6, 0.3, 0.1}, {1, -0.008, 0.003}, 0.04, 0.5, 1e-3};
}

/** Far enough from the model that drew the samples for every update to have work to do. */
ExactModel wrongModel()
{
    return {{1, -0.3, 0.1, 0}, {1, -0.004, -0.001}, 0.03, 0.8, 3e-3};
}

bool neverFalls(const ExactEstimate& estimate)
{
    return std::is_sorted(estimate.logLikelihoods.begin(), estimate.logLikelihoods.end());
}

Measurement measurementOf(Signal signal)
{
    const auto layout = signal.numChannels() == 2 ? Layout::stereo : Layout::mono;
    return {{std::move(signal), layout}};
}
} // namespace

TEST_CASE("The banded likelihood equals the dense one")
{
    const auto samples = denseDraw(smallModel(), 120, GENERATE(1u, 2u));
    for (const auto& model : {smallModel(), wrongModel(), ExactModel{{1}, {1}, 0.02, 1, 0.01}})
        CHECK(exactLogLikelihood(samples, model) ==
              Approx(denseLogLikelihood(samples, model)).margin(1e-3));
}

TEST_CASE("The E-step's gradient is that of the dense likelihood")
{
    const auto samples = denseDraw(smallModel(), 80, 3);
    const auto model = wrongModel();
    const auto gradient = ExactPosterior(samples, model, 24).gradient();
    for (size_t i = 0; i < model.numParameters(); ++i)
    {
        const auto nudged = [&](double amount)
        {
            std::vector<double> step(model.numParameters());
            step[i] = amount;
            return denseLogLikelihood(samples, model.movedBy(step));
        };
        CAPTURE(i);
        CHECK(gradient[static_cast<Eigen::Index>(i)] ==
              Approx((nudged(1e-6) - nudged(-1e-6)) / 2e-6).epsilon(1e-5));
    }
}

TEST_CASE("Banded EM iterations equal dense ones")
{
    const auto samples = denseDraw(smallModel(), 80, 4);
    auto banded = wrongModel(), dense = banded;
    for (int iteration = 0; iteration < 3; ++iteration)
    {
        banded = ExactPosterior(samples, banded, 24).maximise();
        dense = denseEmStep(samples, dense);
    }

    CHECK_THAT(banded.g, Catch::Matchers::Approx(dense.g).margin(1e-7));
    CHECK_THAT(banded.p, Catch::Matchers::Approx(dense.p).margin(1e-8));
    CHECK(banded.a == Approx(dense.a).epsilon(1e-6));
    CHECK(banded.lambda == Approx(dense.lambda).epsilon(1e-6));
    CHECK(banded.sigma2 == Approx(dense.sigma2).epsilon(1e-6));
}

TEST_CASE("Every M-step raises the likelihood, with nothing to hold back one that did not")
{
    const auto samples = denseDraw(smallModel(), 120, GENERATE(5u, 6u, 7u));
    ExactPosterior posterior(samples, wrongModel(), 24);
    for (int iteration = 0; iteration < 15; ++iteration)
    {
        const auto before = posterior.logLikelihood();
        posterior = ExactPosterior(samples, posterior.maximise(), 24);
        REQUIRE(posterior.logLikelihood() > before);
    }
}

TEST_CASE("Acceleration reaches the maximum that plain EM creeps towards")
{
    const auto samples = denseDraw(smallModel(), 160, 8);
    ExactOptions options{.numColourTaps = 4, .numDecayTaps = 3, .tolerance = 1e-5};
    const auto fast = estimateExact(samples, options);
    options.accelerated = false;
    const auto plain = estimateExact(samples, options);

    CHECK(fast.converged);
    CHECK(fast.iterations() < plain.iterations() / 2);
    CHECK(fast.logLikelihood() == Approx(plain.logLikelihood()).margin(0.02));
    CHECK(fast.logLikelihood() > exactLogLikelihood(samples, smallModel()));
}

TEST_CASE("The exact fit finds T60 against frequency, which the baseline cannot", "[slow]")
{
    const auto room = drawKnownRoom(30, 1);
    const auto errorWith = [&](size_t numDecayTaps)
    {
        const auto fit = estimateExact(room.channels[0], {.numDecayTaps = numDecayTaps});
        CHECK(neverFalls(fit));
        return knownT60Error([&](double hz) { return fit.model.t60Seconds(hz, room.sampleRate); });
    };
    CHECK(errorWith(10) < 0.05);
    CHECK(errorWith(1) > 0.15);
}

TEST_CASE("The exact fit ignores scale and padding")
{
    const ExactOptions options{.numColourTaps = 4, .numDecayTaps = 3};
    auto samples = denseDraw(smallModel(), 160, 9);
    const auto plain = estimateExact(samples, options);
    for (auto& sample : samples)
        sample *= 0x1p-60f;
    samples.resize(1000);
    const auto scaled = estimateExact(samples, options);

    CHECK(scaled.numSamples == 160);
    CHECK(scaled.model.a == Approx(plain.model.a).epsilon(1e-4));
    CHECK(scaled.model.lambda * 0x1p120 == Approx(plain.model.lambda).epsilon(1e-3));
}

TEST_CASE("The exact fit names what it cannot take")
{
    std::vector<float> late(20000);
    late.back() = 1;
    CHECK_THROWS_WITH(estimateExact(late), ContainsSubstring("silence"));
    CHECK_THROWS_WITH(estimateExact(std::vector(20, 1.0f)), ContainsSubstring("at least 62"));
    CHECK_THROWS_WITH(exactLogLikelihood(late, smallModel()), ContainsSubstring("too much"));
}

TEST_CASE("An octave slice keeps gain, and keeps white noise white")
{
    const auto noise = whiteNoise(16000, 1, 4, 1);
    for (const auto& slice : sliceIntoOctaves(noise.channels[0], 16000, 2000))
    {
        const auto& x = slice.samples;
        const auto energy = std::inner_product(x.begin(), x.end(), x.begin(), 0.0);
        CHECK(energy == Approx(64000).epsilon(0.05));
        for (ptrdiff_t lag = 1; lag < 4; ++lag)
            CHECK(std::abs(std::inner_product(x.begin() + lag, x.end(), x.begin(), 0.0)) <
                  0.04 * energy);
    }
}

TEST_CASE("An exact preset has one true slope a band, in every channel", "[slow]")
{
    auto signal = decayingNoise(16000, 3, 2.5, 2, 1);
    signal.channels[1] = decayingNoise(16000, 1, 2.5, 1, 2).channels[0];
    signal.channels[2].assign(signal.numSamples(), 0);
    const auto room = importedModel(measurementOf(signal), Keep::nothing, FitMethod::exact);

    CHECK(methodName(room.origin) == "exact");
    CHECK(room.model().channels[2].bands[15].slopes.empty());
    for (size_t band = 14; band < 22; ++band)
        for (const size_t c : {0u, 1u})
        {
            const auto& slopes = room.model().channels[c].bands[band].slopes;
            CAPTURE(band, c);
            REQUIRE(slopes.size() == 1);
            CHECK(slopes[0].t60Seconds == Approx(c == 0 ? 2 : 1).epsilon(0.1));
            CHECK(powerToDb(slopes[0].power / 16000) == Approx(0).margin(2));
        }
}

TEST_CASE("An exact preset keeps an early decay that is unlike the late one", "[slow]")
{
    const auto buildingUp = changed(decayingNoise(8000, 1, 2, 1.5, 1), [](double x, double t)
                                    { return x * dbToGain(-40 * std::max(0.0, 0.3 - t)); });
    const auto drawn =
        draw(modelledOf(importedModel(measurementOf(buildingUp), Keep::early, FitMethod::exact)));
    const auto at1kHz = compareResponses(buildingUp, drawn.signal).bands.at(4);
    CHECK(at1kHz.drawnEdtSeconds.value() ==
          Approx(at1kHz.measuredEdtSeconds.value()).epsilon(0.05));
    CHECK(at1kHz.levelErrorDb.value() == Approx(0).margin(0.5));
}

TEST_CASE("A raw fit's preset follows eq. 4 of its own parameters", "[slow]")
{
    const auto fit = importRaw(measurementOf(drawKnownRoom(30, 2)), Keep::nothing);
    CHECK(fit.estimate.numSamples == 4000);
    for (size_t band = 8; band < 22; ++band)
        CHECK(fit.room.model().channels[0].bands[band].slopes.at(0).t60Seconds ==
              Approx(fit.estimate.model.t60Seconds(bandCentreHz(band), 16000)));
}

TEST_CASE("The exact fit reports rising progress, and can be cancelled", "[slow]")
{
    const auto measurement = measurementOf(decayingNoise(8000, 2, 0.5, 0.4, 1));
    std::vector<double> fractions;
    fitExact(measurement.response, EarlyPart::measured,
             Progress(
                 [&](double fraction, std::string_view)
                 {
                     fractions.push_back(std::round(1e6 * fraction));
                     return true;
                 }));
    CHECK(std::is_sorted(fractions.begin(), fractions.end()));
    CHECK(fractions.back() == 1e6);

    auto numRefusals = 0;
    const Progress stopsHalfWay([&](double fraction, std::string_view)
                                { return fraction < 0.3 || ++numRefusals == 0; });
    CHECK_THROWS_AS(fitExact(measurement.response, EarlyPart::measured, stopsHalfWay), Cancelled);
    CHECK(numRefusals == 1);
}

TEST_CASE("The exact fit matches Aknin and Badeau's on their nine responses", "[rooms]")
{
    for (const auto& theirs : readAuthorsFits())
    {
        CAPTURE(theirs.name);
        const auto& samples = theirs.response.channels[0];
        CHECK(exactLogLikelihood(samples, theirs.model) ==
              Approx(theirs.logLikelihood).epsilon(0).margin(0.005));

        const auto ours = estimateExact(samples);
        CHECK(ours.numSamples == samples.size());
        CHECK(ours.converged);
        CHECK(neverFalls(ours));
        CHECK(ours.logLikelihood() > theirs.logLikelihood - 0.1);
    }
}

TEST_CASE("An exact preset is usable for long, multichannel and unusual files", "[rooms]")
{
    const auto* name =
        GENERATE("measured/openair_york_minster.wav", "measured/openair_maes_howe_bformat.wav",
                 "unusual/akrt_cab_vintage_uk.wav");
    CAPTURE(name);
    const auto measurement = readMeasurement(sharedFile("rooms") / name);
    const auto drawn = draw(modelledOf(importedModel(measurement, Keep::early, FitMethod::exact)));
    CHECK(compareResponses(measurement.response.signal, drawn.signal).score > 0.75);
}
