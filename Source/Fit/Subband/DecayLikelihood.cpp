#include "Fit/Subband/DecayLikelihood.h"

#include <numeric>

namespace tailfit
{
namespace
{
/** A cell that holds an echo or a click is down-weighted as by a t distribution with these degrees
    of freedom. Tuned with the priors of DecayPrior.cpp. */
constexpr double cellFreedom = 20;

struct DecayRow
{
    static constexpr size_t fallAfter = 0, steps = 1, room = 2, noise = 3, scale = 4, work = 5;
    static constexpr size_t count = 6;
};

/** Lengthening a step delays all that follows it. So the derivatives of a cell's log mean take only
    five values: by its own step, by the log power, the log noise and the noise's fall, and by a
    delay of a second, which each earlier step multiplies by its duration. */
struct StepSums
{
    static constexpr int own = 0, firstShared = 1, numShared = 3, delay = 4, count = 5;
    using Values = std::array<double, count>;

    void add(const Values& derivatives, double slope, double curvature)
    {
        for (size_t i = 0; i < count; ++i)
        {
            gradient[i] += slope * derivatives[i];
            for (size_t j = 0; j <= i; ++j)
                information[i][j] += curvature * derivatives[i] * derivatives[j];
        }
    }

    Values gradient{};

    /** Only the lower triangle is filled. */
    std::array<Values, count> information{};
};

/** Adds the sums of a step's cells. The later sums are those of all cells after them. */
void addStep(NormalEquations::Vector& gradient, NormalEquations::Matrix& information,
             const PiecewiseCurve& curve, int step, const StepSums& sums, const StepSums& later)
{
    constexpr auto own = StepSums::own, delay = StepSums::delay, shared = StepSums::firstShared;
    constexpr auto first = PiecewiseDecay::logPower;
    const auto duration = curve.durationOf(step);
    const auto delayed = duration * later.information[delay][delay];
    gradient[step] += sums.gradient[own] + duration * later.gradient[delay];
    information(step, step) += sums.information[own][own] + duration * delayed;
    for (int earlier = 0; earlier < step; ++earlier)
        information(step, earlier) +=
            curve.durationOf(earlier) * (sums.information[delay][own] + delayed);

    for (int i = 0; i < StepSums::numShared; ++i)
    {
        gradient[first + i] += sums.gradient[shared + i];
        information(first + i, step) +=
            sums.information[shared + i][own] + duration * later.information[delay][shared + i];
        for (int j = 0; j <= i; ++j)
            information(first + i, first + j) += sums.information[shared + i][shared + j];
    }
}
} // namespace

DecayLikelihood::DecayLikelihood(const PowerCells& cells)
    : band(&cells), table(DecayRow::count, cells.powers.size())
{
    for (size_t cell = 0; cell < cells.powers.size(); ++cell)
        table[DecayRow::fallAfter][cell] = cells.noiseFallAfter(cells.centreOf(cell));
}

void DecayLikelihood::addTo(NormalEquations& equations, size_t b, const PiecewiseDecay& decay)
{
    const PiecewiseCurve curve(decay);
    const auto numCells = band->powers.size();
    const auto* fallAfter = table[DecayRow::fallAfter];
    auto *steps = table[DecayRow::steps], *room = table[DecayRow::room];
    auto *noise = table[DecayRow::noise], *scale = table[DecayRow::scale];
    auto* work = table[DecayRow::work];

    // The cells of step k end at ends[k + 1], and each has fallen by a fraction of that step.
    constexpr auto numSteps = PiecewiseDecay::numSteps;
    constexpr auto deepestFall = sixtyDecibels / 60 * PiecewiseCurve::deepestFallDb;
    std::array<size_t, numSteps + 1> ends{};
    for (int step = 0; step < numSteps; ++step)
    {
        const auto perSecond = 1 / curve.durationOf(step);
        auto cell = ends[step];
        for (; cell < numCells &&
               (step + 1 == numSteps || band->centreOf(cell) < curve.startOf(step + 1));
             ++cell)
        {
            steps[cell] = (band->centreOf(cell) - curve.startOf(step)) * perSecond;
            room[cell] = decay[PiecewiseDecay::logPower] -
                         std::min(PiecewiseDecay::stepNepers * (step + steps[cell]), deepestFall);
            noise[cell] = decay[PiecewiseDecay::logNoise] +
                          decay[PiecewiseDecay::noiseFall] * fallAfter[cell];
        }
        ends[step + 1] = cell;
    }
    table.takeExponentials(DecayRow::room, 2);

    for (size_t cell = 0; cell < numCells; ++cell)
    {
        scale[cell] = 1 / (room[cell] + noise[cell] + band->knownNoisePower);
        work[cell] = band->powers[cell] * scale[cell];
    }
    table.takeLogarithms(DecayRow::work);

    StepSums later;
    for (auto step = numSteps; step-- > 0;)
    {
        const auto perSecond = 1 / curve.durationOf(step);
        StepSums sums;
        for (auto cell = ends[step]; cell < ends[step + 1]; ++cell)
        {
            const auto ratio = band->powers[cell] * scale[cell];
            const auto deviance = 2 * band->weights[cell] * (ratio - 1 - work[cell]);
            work[cell] = 1 + deviance * (1 / cellFreedom);
            const auto weight = band->weights[cell] / work[cell];

            // E-step: the Wiener gains that share the cell between the room and the noise.
            const auto roomGain = room[cell] * scale[cell], noiseGain = noise[cell] * scale[cell];
            const auto byStep = roomGain * PiecewiseDecay::stepNepers;

            // Above the mean the cost curves more than the Fisher information predicts.
            sums.add({byStep * steps[cell], roomGain, noiseGain, noiseGain * fallAfter[cell],
                      byStep * perSecond},
                     weight * (1 - ratio), weight * std::max(1.0, (1 + ratio) / 2));
        }
        addStep(equations.gradients[b], equations.diagonalBlocks[b], curve, step, sums, later);
        later.gradient[StepSums::delay] += sums.gradient[StepSums::delay];
        for (size_t i = 0; i < StepSums::count; ++i)
            later.information[StepSums::delay][i] += sums.information[StepSums::delay][i];
    }
    table.takeLogarithms(DecayRow::work);
    equations.cost += cellFreedom / 2 * std::reduce(work, work + numCells);
}
} // namespace tailfit
