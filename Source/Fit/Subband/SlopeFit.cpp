#include "Fit/Subband/SlopeFit.h"

#include "Dsp/CellTable.h"
#include "Dsp/LineFit.h"
#include "Dsp/Maths.h"
#include "Fit/Cholesky.h"

#include <array>

namespace tailfit
{
namespace
{
constexpr int mostUnknowns = 2 * mostSlopes;
constexpr double shortestT60Seconds = 0.01;

/** The log-likelihood that a slope must gain. With the weights of BandFit.cpp, that removes an
   error of about 0.2 dB. */
constexpr double slopePenalty = 1;

// The iteration's settings were chosen so that tighter ones no longer change the scores.
constexpr int mostSlopeIterations = 40;
constexpr double leastSlopeGain = 0.02;
constexpr double firstSlopeDamping = 0.5, leastSlopeDamping = 0.01, largestSlopeStep = 2;

/** A new slope starts with this ratio of decay time to the nearest one, and any will converge. */
constexpr double newSlopeRatio = 2;

/** Each slope's log power and log rate. Unused ones stay 0. */
using SlopeVector = Eigen::Matrix<double, mostUnknowns, 1>;
using SlopeMatrix = Eigen::Matrix<double, mostUnknowns, mostUnknowns>;

double rateOf(const Slope& slope)
{
    return sixtyDecibels / slope.t60Seconds;
}

/** The rows of a CellTable that follow the derivatives and the residuals. */
struct SlopeRow
{
    static constexpr size_t weight = mostUnknowns + 1, perSecond = weight + 1;
    static constexpr size_t mean = perSecond + 1, work = mean + 1, count = work + 1;
};

CellTable slopeTable(const PowerCells& cells)
{
    CellTable table(SlopeRow::count, cells.edges.size());
    for (size_t cell = 0; cell < cells.powers.size(); ++cell)
    {
        table[SlopeRow::weight][cell] = cells.weights[cell];
        table[SlopeRow::perSecond][cell] = 1 / (cells.edges[cell + 1] - cells.edges[cell]);
    }
    return table;
}

/** Fills in each cell's mean power, the derivatives of its logarithm, and the residual. */
void tabulateSlopes(const PowerCells& cells, const SlopeFit& fit, CellTable& table)
{
    const auto numCells = cells.powers.size(), numUnknowns = 2 * fit.slopes.size();
    const auto *edges = cells.edges.data(), *perSecond = table[SlopeRow::perSecond];
    auto *means = table[SlopeRow::mean], *work = table[SlopeRow::work];
    std::fill_n(means, numCells, 1e-300);
    for (size_t k = 0; k < fit.slopes.size(); ++k)
    {
        const auto rate = rateOf(fit.slopes[k]), power = fit.slopes[k].power, energy = power / rate;
        for (size_t edge = 0; edge <= numCells; ++edge)
            work[edge] = -std::min(rate * edges[edge], 300.0);
        table.takeExponentials(SlopeRow::work);

        auto *parts = table[2 * k], *byRate = table[2 * k + 1];
        for (size_t cell = 0; cell < numCells; ++cell)
            parts[cell] = energy * perSecond[cell] * (work[cell] - work[cell + 1]);
        for (size_t cell = 0; cell < numCells; ++cell)
            byRate[cell] = power * perSecond[cell] *
                               (edges[cell + 1] * work[cell + 1] - edges[cell] * work[cell]) -
                           parts[cell];
        for (size_t cell = 0; cell < numCells; ++cell)
            means[cell] += parts[cell];
    }

    auto* residuals = table[numUnknowns];
    for (size_t cell = 0; cell < numCells; ++cell)
    {
        work[cell] = 1 / means[cell];
        residuals[cell] = 1 - cells.powers[cell] * work[cell];
    }
    for (size_t unknown = 0; unknown < numUnknowns; ++unknown)
        std::transform(work, work + numCells, table[unknown], table[unknown], std::multiplies());
}

void sortSlopes(SlopeFit& fit)
{
    std::sort(fit.slopes.begin(), fit.slopes.end(),
              [](const Slope& a, const Slope& b) { return a.t60Seconds < b.t60Seconds; });
}

/** The cost at a fit, with its gradient and Fisher information. */
struct SlopeScore
{
    double cost = 0;
    SlopeVector gradient = SlopeVector::Zero();
    SlopeMatrix information = SlopeMatrix::Zero();

    SlopeScore(const PowerCells& cells, const SlopeFit& fit, CellTable& table)
    {
        const auto numUnknowns = 2 * static_cast<int>(fit.slopes.size());
        tabulateSlopes(cells, fit, table);
        table.takeLogarithms(SlopeRow::mean);
        const auto *residuals = table[numUnknowns], *logMeans = table[SlopeRow::mean];
        double sum = 0;
        for (size_t cell = 0; cell < cells.powers.size(); ++cell)
            sum += cells.weights[cell] * (1 - residuals[cell] + logMeans[cell]);
        cost = sum;
        table.addNormalEquations(numUnknowns, SlopeRow::weight, gradient, information);
    }
};

SlopeFit steppedFit(SlopeFit fit, SlopeVector step)
{
    step = step.cwiseMax(-largestSlopeStep).cwiseMin(largestSlopeStep);
    for (size_t k = 0; k < fit.slopes.size(); ++k)
    {
        auto& slope = fit.slopes[k];
        slope.power *= std::exp(step[static_cast<int>(2 * k)]);
        slope.t60Seconds =
            std::clamp(slope.t60Seconds * std::exp(-step[static_cast<int>(2 * k + 1)]),
                       shortestT60Seconds, fit.longestT60Seconds);
    }
    sortSlopes(fit);
    return fit;
}

/** Returns the line through the log powers. */
SlopeFit firstGuess(const PowerCells& cells, double longestT60Seconds)
{
    LineFit line;
    for (size_t cell = 0; cell < cells.powers.size(); ++cell)
        line.add(cells.centreOf(cell), std::log(cells.powers[cell]));
    const auto rate = std::clamp(-line.slope(), sixtyDecibels / longestT60Seconds,
                                 sixtyDecibels / shortestT60Seconds);
    return {{{std::exp(line.at(0)), sixtyDecibels / rate}}, 0, longestT60Seconds};
}

/** Returns two starts with one more slope: steeper at the start, and shallower near the end. */
std::array<SlopeFit, 2> extendedGuesses(const PowerCells& cells, const SlopeFit& fit)
{
    auto faster = fit, slower = fit;
    const auto fastest = fit.slopes.front(), slowest = fit.slopes.back();
    faster.slopes.front().power /= 2;
    faster.slopes.insert(faster.slopes.begin(),
                         {cells.powers.front() / 2,
                          std::max(fastest.t60Seconds / newSlopeRatio, shortestT60Seconds)});

    Slope late{cells.powers.back() / 2,
               std::min(newSlopeRatio * slowest.t60Seconds, fit.longestT60Seconds)};
    late.power *= std::exp(rateOf(late) * cells.centreOf(cells.powers.size() - 1));
    slower.slopes.push_back(late);
    return {faster, slower};
}

/** Plain EM converges slowly. Damped Fisher scoring is tried first, and EM replaces a step that
    overshoots. */
SlopeFit refineSlopes(const PowerCells& cells, SlopeFit fit)
{
    auto table = slopeTable(cells);
    SlopeScore score(cells, fit, table);
    auto damping = firstSlopeDamping;
    for (int iteration = 0; iteration < mostSlopeIterations; ++iteration)
    {
        SlopeMatrix damped = score.information;
        damped.diagonal().array() += damping;
        auto next = steppedFit(fit, Cholesky<mostUnknowns>(damped).solve(-score.gradient));
        SlopeScore nextScore(cells, next, table);

        const auto overshot = !(nextScore.cost <= score.cost);
        damping = overshot ? 8 * damping : std::max(damping / 3, leastSlopeDamping);
        if (overshot)
        {
            next = emStep(cells, fit);
            nextScore = SlopeScore(cells, next, table);
        }

        const auto gain = score.cost - nextScore.cost;
        if (gain >= 0)
        {
            fit = std::move(next);
            score = nextScore;
        }
        if (!overshot && gain < leastSlopeGain)
            break;
    }

    fit.cost = score.cost + slopePenalty * static_cast<double>(fit.slopes.size());
    return fit;
}
} // namespace

double SlopeFit::signalPower(double seconds) const
{
    double sum = 0;
    for (const auto& slope : slopes)
        sum += slope.power * std::exp(-rateOf(slope) * seconds);
    return sum;
}

double negativeLogLikelihood(const PowerCells& cells, const SlopeFit& fit)
{
    auto table = slopeTable(cells);
    return SlopeScore(cells, fit, table).cost;
}

SlopeFit emStep(const PowerCells& cells, const SlopeFit& fit)
{
    const auto numCells = cells.powers.size(), numSlopes = fit.slopes.size();
    auto table = slopeTable(cells);
    tabulateSlopes(cells, fit, table);
    const auto* residuals = table[2 * numSlopes];
    auto* tilts = table[SlopeRow::work];

    double totalWeight = 0, meanSeconds = 0;
    for (size_t cell = 0; cell < numCells; ++cell)
    {
        totalWeight += cells.weights[cell];
        meanSeconds += cells.weights[cell] * cells.centreOf(cell);
    }
    meanSeconds /= totalWeight;

    auto next = fit;
    for (size_t k = 0; k < numSlopes; ++k)
    {
        // Newton's method for the change of rate at which the slope's posterior power over its
        // prior power has no trend in time.
        const auto* wienerGains = table[2 * k];
        auto& slope = next.slopes[k];
        const auto rate = rateOf(slope), mostChange = std::min(rate / 2, 5 / cells.edges.back());
        double change = 0, level = 1;
        for (int step = 0; step < 3; ++step)
        {
            for (size_t cell = 0; cell < numCells; ++cell)
                tilts[cell] = change * (cells.centreOf(cell) - meanSeconds);
            table.takeExponentials(SlopeRow::work);

            double sum = 0, trend = 0, curvature = 1e-300;
            for (size_t cell = 0; cell < numCells; ++cell)
            {
                const auto t = cells.centreOf(cell) - meanSeconds;
                const auto term =
                    cells.weights[cell] * (1 - wienerGains[cell] * residuals[cell]) * tilts[cell];
                sum += term;
                trend += term * t;
                curvature += term * t * t;
            }
            level = sum / totalWeight * std::exp(change * meanSeconds);
            if (step < 2)
                change = std::clamp(change - trend / curvature, -mostChange, mostChange);
        }
        slope = {slope.power * level, std::clamp(sixtyDecibels / (rate + change),
                                                 shortestT60Seconds, fit.longestT60Seconds)};
    }
    sortSlopes(next);
    return next;
}

SlopeFit fitSlopes(const PowerCells& cells, double longestT60Seconds)
{
    auto best = refineSlopes(cells, emStep(cells, firstGuess(cells, longestT60Seconds)));
    for (size_t count = 1; count < mostSlopes && best.slopes.size() == count; ++count)
        for (const auto& guess : extendedGuesses(cells, best))
            if (auto fit = refineSlopes(cells, guess); fit.cost < best.cost)
                best = std::move(fit);
    return best;
}
} // namespace tailfit
