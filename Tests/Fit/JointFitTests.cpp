// The joint fit of all bands, against rooms whose decay is known in every band.

#include "Dsp/Random.h"
#include "Fit/MadeResponse.h"
#include "Fit/Subband/DecayLikelihood.h"
#include "Fit/Subband/JointDecayFit.h"
#include "Fit/Subband/NormalEquations.h"
#include "Support/Catch.h"

namespace tailfit::test
{
namespace
{
/** Twelve bands, each the mean of exponential values about a power that depends on band and
    time. */
template <typename Power>
std::vector<PowerCells> bandsOf(double seconds, Power power)
{
    constexpr int freedom = 30, numCells = 50;
    const auto width = seconds / numCells;
    Random random(3);
    std::vector<PowerCells> bands;
    for (size_t b = 0; b < 12; ++b)
    {
        PowerCells cells{.edges = {0}, .centreHz = bandCentreHz(b + 8)};
        for (int cell = 0; cell < numCells; ++cell)
        {
            double sum = 0;
            for (int i = 0; i < freedom; ++i)
                sum += random.exponential() * power(b, width * (cell + (i + 0.5) / freedom));
            cells.edges.push_back(width * (cell + 1));
            cells.powers.push_back(sum / freedom);
            cells.weights.push_back(freedom);
        }
        bands.push_back(cells);
    }
    return bands;
}

double fallingPower(double seconds, double t60Seconds)
{
    return std::exp(-sixtyDecibels * seconds / t60Seconds);
}

/** The decay time between two levels under the start. */
double t60Between(const PiecewiseDecay& decay, double fromDb, double toDb)
{
    const PiecewiseCurve curve(decay);
    return 60 * (curve.secondsToFall(toDb) - curve.secondsToFall(fromDb)) / (toDb - fromDb);
}

/** Adds noise that lies below about 200 Hz, at the given level in that range. */
Signal withRumble(Signal signal, double db)
{
    Random random(11);
    const auto pole = twoPi * 200 / signal.sampleRate;
    std::array<double, 3> states{};
    for (auto& sample : signal.channels[0])
    {
        auto value = random.gaussian();
        for (auto& state : states)
            value = state += pole * (value - state);
        sample += static_cast<float>(dbToGain(db) * value);
    }
    return signal;
}
} // namespace

TEST_CASE("The block solver follows a prior on the differences between neighbouring parameters")
{
    // In each band above the first, a parameter lies further from the one before it, by 1.
    constexpr NormalEquations::StudentT gaussian{0.5, 1e12};
    NormalEquations equations(4);
    for (int i = 0; i < PiecewiseDecay::numParameters; ++i)
        equations.addPrior({{0, i, 1}}, 0, gaussian);
    for (size_t b = 1; b < 4; ++b)
    {
        equations.addPrior({{b, 0, 1}}, 0, gaussian);
        for (int i = 1; i < PiecewiseDecay::numParameters; ++i)
            equations.addPrior({{b, i, 1}, {b, i - 1, -1}, {b - 1, i, -1}, {b - 1, i - 1, 1}}, -1,
                               gaussian);
    }

    const auto steps = equations.solve(0);
    for (size_t b = 0; b < 4; ++b)
        for (int i = 0; i < PiecewiseDecay::numParameters; ++i)
            CHECK(steps[b][i] == Approx(i * static_cast<double>(b)).margin(1e-6));
}

TEST_CASE("The block solver finds the peak of a Gaussian posterior")
{
    // Each parameter is tied to the same one in the band below, and band 0 is tied to a value.
    constexpr NormalEquations::StudentT gaussian{0.5, 1e12};
    NormalEquations equations(5);
    for (int i = 0; i < PiecewiseDecay::numParameters; ++i)
    {
        equations.addPrior({{0, i, 1}}, -i, gaussian);
        for (size_t b = 1; b < 5; ++b)
            equations.addPrior({{b, i, 1}, {b - 1, i, -1}}, -2, gaussian);
    }

    const auto steps = equations.solve(0);
    for (size_t b = 0; b < 5; ++b)
        for (int i = 0; i < PiecewiseDecay::numParameters; ++i)
            CHECK(steps[b][i] == Approx(i + 2.0 * static_cast<double>(b)).margin(1e-6));
}

TEST_CASE("A double slope and the noise are recovered in every band")
{
    const auto bands = bandsOf(3, [](size_t, double t)
                               { return fallingPower(t, 0.8) + 1e-3 * fallingPower(t, 3) + 1e-7; });
    const auto decays = fitDecays(bands);
    for (size_t b = 0; b < bands.size(); ++b)
    {
        CHECK(t60Between(decays[b], 3, 21) == Approx(0.8).epsilon(0.12));
        CHECK(t60Between(decays[b], 49, 63) == Approx(3).epsilon(0.15));
        CHECK(powerToDb(noisePowerAt(decays[b], bands[b], 3)) == Approx(-70).margin(1.5));
    }
}

TEST_CASE("A band under heavy noise takes its decay from its neighbours")
{
    const auto decays = fitDecays(
        bandsOf(2, [](size_t b, double t) { return fallingPower(t, 1) + (b == 5 ? 0.2 : 1e-6); }));
    CHECK(t60Between(decays[5], 5, 35) == Approx(1).epsilon(0.15));
}

TEST_CASE("A floor that sinks slowly does not become a decay far longer than the file")
{
    const auto bands = bandsOf(1, [](size_t, double t)
                               { return fallingPower(t, 0.3) + 1e-6 * fallingPower(t, 20); });
    for (const auto& decay : fitDecays(bands))
        CHECK(t60Between(decay, 63, 84) < 4);
}

TEST_CASE("Clear evidence overrules smoothness across bands")
{
    const auto decays = fitDecays(
        bandsOf(3, [](size_t b, double t) { return fallingPower(t, b == 5 ? 2.5 : 1) + 1e-6; }));
    CHECK(t60Between(decays[5], 5, 35) == Approx(2.5).epsilon(0.06));
    CHECK(t60Between(decays[4], 5, 35) == Approx(1).epsilon(0.06));
}

TEST_CASE("The low octaves recover a known decay through noise and a cut")
{
    // One narrow band scatters widely by chance, so the mean error over rooms is checked as well.
    const auto isCut = GENERATE(false, true);
    constexpr int numRooms = 6;
    for (const auto hz : {63.0, 125.0, 250.0})
    {
        double meanError = 0;
        for (uint64_t seed = 1; seed <= numRooms; ++seed)
        {
            auto signal = decayingNoise(8000, 1, isCut ? 1 : 3, 2, seed);
            signal.channels[0].front() = 12;
            const auto room = fitted(isCut ? signal : withNoise(signal, -30, seed + 100));
            const auto error = decaySecondsAt(room.model(), hz) / 2 - 1;
            CAPTURE(isCut, hz, seed);
            CHECK(std::abs(error) < 0.3);
            meanError += error / numRooms;
        }
        CHECK(std::abs(meanError) < 0.1);
    }
}

TEST_CASE("Rumble under a long fade is not taken for a slow decay")
{
    const auto file =
        changed(withRumble(madeResponse(3, 1.5), -15), [](double sample, double seconds)
                { return sample * (1 - seconds / 3.6) * (1 - sineRise(seconds, 2.2, 3.005)); });
    const auto room = fitted(file);
    for (const auto hz : {63, 125, 250})
        CHECK(decaySecondsAt(room.model(), hz) ==
              Approx(decaySecondsAt(room.model(), 1000)).epsilon(0.35));
    CHECK(responseSeconds(room.model()) < 4);
}

TEST_CASE("Octaves that hold faded rumble are named, and are left out of the match")
{
    const auto file =
        changed(withRumble(madeResponse(3, 1.5), -6), [](double sample, double seconds)
                { return sample * (1 - seconds / 3.2) * (1 - sineRise(seconds, 2.2, 3.005)); });
    const auto room = fitted(file);
    CHECK(hasFinding(room.findings, FindingCode::rumbleLeftOut));
    CHECK_FALSE(room.fidelity.bands.front().levelErrorDb.has_value());
    CHECK(room.fidelity.bands.back().levelErrorDb.has_value());
    const auto numCompared = std::ranges::count_if(room.fidelity.bands, [](const BandFidelity& band)
                                                   { return band.levelErrorDb.has_value(); });
    CHECK(room.fidelity.score.value() <=
          static_cast<double>(numCompared) / static_cast<double>(room.fidelity.bands.size()));
}

TEST_CASE("A decay that holds its level and then falls keeps its length in every band")
{
    // As in a plate: 6 dB in the first second, and then 40 dB a second.
    const auto room =
        fitted(changed(madeResponse(2.2, 10), [](double sample, double seconds)
                       { return sample * dbToGain(-34 * std::max(seconds - 1, 0.0)); }));
    for (size_t b = 8; b + 1 < room.model().channels[0].bands.size(); ++b)
    {
        const DecayCurve curve(room.model().channels[0].bands[b]);
        CHECK(powerToDb(curve.energy(1.3, 1.7) / curve.energy(0.3, 0.7)) ==
              Approx(-21.6).margin(3));
    }
}

TEST_CASE("A sound that holds its level and then stops dead keeps its energy")
{
    const auto energyOf = [](const Signal& signal)
    { return DecayCurve(fitted(signal).model().channels[0].bands[18]).totalEnergy(); };
    const auto held = madeResponse(3, 100);
    const auto stopped =
        changed(held, [](double sample, double seconds)
                { return sample * dbToGain(-200 * std::max(seconds - 2.5, 0.0)); });

    // The same noise with a T60 of 1 s has 0.072 s worth of its first power, and this has 2.1 s.
    CHECK(powerToDb(energyOf(stopped) / energyOf(madeResponse(3, 1))) == Approx(14.7).margin(3));
}

TEST_CASE("A band that holds only noise has the decay time of its neighbours")
{
    // The top of this file is empty but for noise, as where a recording was resampled.
    auto signal = madeResponse(1.5, 0.6);
    const PaddedFft fft(signal.sampleRate, 0, signal.seconds());
    auto spectrum = fft.transform(signal.channels[0]);
    std::fill(spectrum.begin() + std::ssize(spectrum) / 3, spectrum.end(), Complex());
    signal.channels[0] = fft.samples(spectrum, signal.sampleRate, signal.channels[0].size());
    const auto room = fitted(withNoise(signal, -50));
    for (const auto hz : {6000, 8000, 11000})
        CHECK(decaySecondsAt(room.model(), hz) < 0.75);
}

TEST_CASE("A band's gradient and information are the derivatives of its likelihood")
{
    PiecewiseDecay decay;
    for (int step = 0; step < PiecewiseDecay::numSteps; ++step)
        decay[step] = std::log(0.06137 + 0.00431 * step);
    decay[PiecewiseDecay::logNoise] = -16;
    decay[PiecewiseDecay::noiseFall] = 0.5;

    // Where the cells have their means, the information is the exact curvature.
    auto cells = bandsOf(1.2, [](auto, auto) { return 1.0; }).front();
    for (size_t cell = 0; cell < cells.powers.size(); ++cell)
        cells.powers[cell] = PiecewiseCurve(decay).power(cells.centreOf(cell)) +
                             noisePowerAt(decay, cells, cells.centreOf(cell));
    DecayLikelihood likelihood(cells);
    const auto equationsAt = [&](int index, double change)
    {
        auto changed = decay;
        changed[index] += change;
        NormalEquations equations(1);
        likelihood.addTo(equations, 0, changed);
        return equations;
    };

    constexpr double h = 1e-6, away = 0.02;
    const auto information = equationsAt(0, 0).diagonalBlocks[0];
    for (int i = 0; i < PiecewiseDecay::numParameters; ++i)
    {
        const auto slope =
            (equationsAt(i, away + h).cost - equationsAt(i, away - h).cost) / (2 * h);
        CHECK(equationsAt(i, away).gradients[0][i] == Approx(slope).margin(1e-5));
        const auto above = equationsAt(i, h), below = equationsAt(i, -h);
        for (int j = 0; j <= i; ++j)
            REQUIRE(information(i, j) ==
                    Approx((above.gradients[0][j] - below.gradients[0][j]) / (2 * h)).margin(1e-4));
    }
}
} // namespace tailfit::test
