#include "Fit/Subband/JointDecayFit.h"

#include "Fit/Subband/DecayLikelihood.h"
#include "Fit/Subband/DecayPrior.h"

namespace tailfit
{
namespace
{
// The iteration's settings were chosen so that tighter ones no longer change the scores.
constexpr int mostJointIterations = 40;
constexpr double leastGainPerBand = 0.02;
constexpr double firstDamping = 3;
constexpr double leastDamping = 0.03;
constexpr double largestLogStep = 1;

/** The posterior can have two peaks, since the end of a band may be noise or a slower decay. These
    are the starts for each: how far down the band is traced, and the noise, as factors on the
    band's quietest stretch. */
struct FirstGuess
{
    double tracedTo, noise;
};
constexpr std::array<FirstGuess, 2> firstGuesses{{{3, 0.5}, {0.5, 0.01}}};

struct Estimate
{
    std::vector<PiecewiseDecay> decays;
    double cost = 0;
};

/** Takes damped scoring steps for as long as they raise the posterior. */
template <typename AddPrior>
Estimate maximisePosterior(std::vector<PiecewiseDecay> decays, std::span<const PowerCells> bands,
                           AddPrior addPrior)
{
    std::vector<DecayLikelihood> likelihoods(bands.begin(), bands.end());
    const auto evaluate = [&](std::span<const PiecewiseDecay> trial)
    {
        NormalEquations equations(bands.size());
        for (size_t b = 0; b < bands.size(); ++b)
            likelihoods[b].addTo(equations, b, trial[b]);
        addPrior(equations, trial);
        return equations;
    };

    auto equations = evaluate(decays);
    auto damping = firstDamping;
    for (int iteration = 0; iteration < mostJointIterations; ++iteration)
    {
        const auto steps = equations.solve(damping);
        auto trial = decays;
        for (size_t b = 0; b < bands.size(); ++b)
        {
            const auto shrink = std::max(steps[b].cwiseAbs().maxCoeff() / largestLogStep, 1.0);
            for (int i = 0; i < PiecewiseDecay::numParameters; ++i)
                trial[b][i] += steps[b][i] / shrink;
            for (int k = 0; k < PiecewiseDecay::numSteps; ++k)
                trial[b][k] = std::clamp(trial[b][k], std::log(shortestStepSeconds),
                                         std::log(longestStepSeconds));
        }

        auto next = evaluate(trial);
        const auto gain = equations.cost - next.cost;
        if (!(gain >= 0))
        {
            damping = std::max(8 * damping, firstDamping);
            continue;
        }

        decays = std::move(trial);
        equations = std::move(next);
        damping = std::max(damping / 3, leastDamping);
        if (gain < leastGainPerBand * static_cast<double>(bands.size()))
            break;
    }
    return {std::move(decays), equations.cost};
}

/** Traces each band by itself. A step that a band does not show is taken from its neighbours. */
std::vector<PiecewiseDecay> traceBands(std::span<const PowerCells> bands, FirstGuess guess)
{
    std::vector<PiecewiseDecay> traced(bands.size());
    std::vector<int> numTraced;
    for (size_t b = 0; b < bands.size(); ++b)
    {
        const auto& band = bands[b];
        const auto floor = band.floorPower();
        auto powers = band.smoothedPowers();
        std::vector<double> seconds;
        for (size_t cell = 0; cell < powers.size(); ++cell)
            seconds.push_back(band.centreOf(cell));
        numTraced.push_back(traceSteps(traced[b], seconds, powers, guess.tracedTo * floor));
        traced[b][PiecewiseDecay::logNoise] = std::log(guess.noise * floor);
    }

    // A weighted mean over nearby bands and steps, in which a band that falls further counts more.
    auto decays = traced;
    for (size_t b = 0; b < bands.size(); ++b)
        for (int k = 0; k < PiecewiseDecay::numSteps; ++k)
        {
            double sum = 1e-30 * traced[b][k], totalWeight = 1e-30;
            for (size_t other = 0; other < bands.size(); ++other)
                for (int j = 0; j < numTraced[other]; ++j)
                {
                    const auto distance =
                        square(static_cast<double>(other) - static_cast<double>(b)) + square(j - k);
                    const auto weight = numTraced[other] / square(square(2 + distance));
                    sum += weight * traced[other][j];
                    totalWeight += weight;
                }
            decays[b][k] = sum / totalWeight;
        }
    return decays;
}

/** Sets the room's power to that which gives the measured energy, with the steps as they are. */
void matchEnergy(PiecewiseDecay& decay, const PowerCells& band)
{
    const PiecewiseCurve curve(decay);
    const auto end = curve.secondsToFall(3 * PiecewiseDecay::stepDb);
    double measured = 0, modelled = 0, noise = 0;
    for (size_t cell = 0; cell < band.powers.size() && band.edges[cell] < end; ++cell)
    {
        const auto width = band.edges[cell + 1] - band.edges[cell];
        measured += width * band.powers[cell];
        modelled += width * curve.power(band.centreOf(cell));
        noise += width * noisePowerAt(decay, band, band.centreOf(cell));
    }
    decay[PiecewiseDecay::logPower] +=
        std::log(std::max(measured - noise, measured / 10) / modelled);
}
} // namespace

double noisePowerAt(const PiecewiseDecay& decay, const PowerCells& band, double seconds)
{
    return band.knownNoisePower +
           std::exp(decay[PiecewiseDecay::logNoise] +
                    decay[PiecewiseDecay::noiseFall] * band.noiseFallAfter(seconds));
}

std::vector<PiecewiseDecay> fitDecays(std::span<const PowerCells> bands)
{
    Estimate best;
    for (const auto guess : firstGuesses)
    {
        auto decays = traceBands(bands, guess);
        for (size_t b = 0; b < bands.size(); ++b)
            matchEnergy(decays[b], bands[b]);

        auto estimate =
            maximisePosterior(std::move(decays), bands,
                              [&](NormalEquations& equations, std::span<const PiecewiseDecay> trial)
                              { addRoomPrior(equations, trial, bands); });
        if (best.decays.empty() || estimate.cost < best.cost)
            best = std::move(estimate);
    }
    return best.decays;
}

std::vector<PiecewiseDecay> fitDecaysNear(std::span<const PowerCells> bands,
                                          std::span<const PiecewiseDecay> reference)
{
    std::vector decays(reference.begin(), reference.end());
    for (size_t b = 0; b < bands.size(); ++b)
    {
        // The noise starts with the share of the last cell that it has in the reference.
        auto& decay = decays[b];
        const auto noise = std::exp(decay[PiecewiseDecay::logNoise]);
        const auto share = noise / (noise + PiecewiseCurve(decay).power(bands[b].edges.back()));
        decay[PiecewiseDecay::logNoise] = std::log(share * bands[b].floorPower());
        matchEnergy(decay, bands[b]);
    }
    return maximisePosterior(std::move(decays), bands,
                             [&](NormalEquations& equations, std::span<const PiecewiseDecay> trial)
                             { addReferencePrior(equations, trial, bands, reference); })
        .decays;
}
} // namespace tailfit
