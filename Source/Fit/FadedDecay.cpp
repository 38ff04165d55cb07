#include "Fit/FadedDecay.h"

#include "Dsp/Maths.h"
#include "Fit/Cholesky.h"

#include <numeric>

namespace tailfit
{
namespace
{
/** With x an octave's time in its own unit,

        log S = level - rate ((1 + x)^bend - 1) / bend + early exp(-earlyRate x)

    which is a straight line if bend is 1 and early is 0. Powers and the rate are logarithms. */
struct FadeIndex
{
    static constexpr int level = 0, rate = 1, bend = 2, early = 3;
    static constexpr int noise = 4, noiseFall = 5, floor = 6;
    static constexpr int numOwn = FadedDecay::numOctaveParameters;
    static constexpr int share = numOwn, overrun = numOwn + 1, numAll = numOwn + 2;
};
constexpr double earlyRate = 3;

/** The rows of a CellTable that follow the derivatives and the residuals. */
struct FadeRow
{
    static constexpr size_t weight = FadeIndex::numAll + 1, raised = weight + 1, fall = raised + 1;
    static constexpr size_t room = fall + 1, noise = room + 1, work = noise + 1, count = work + 1;
};

// The priors were tuned for the least error of the gain, with fades of five shapes on half of the
// rooms of docs/reference/accuracy.md, and checked on the other half.

/** A room's decay slows down as a rule. If it may speed up more freely, it takes the gentle start
    of a fade for its own. If it may slow down more freely, fades come out too long. */
constexpr double usualBend = 0.85, slowingScale = 0.2, quickeningScale = 0.1;

/** The first reflections may lie off the curve, and noise may sink as a second slope does. */
constexpr double earlyScale = 1, fallScale = 0.5;

/** Keeps noise and floor finite where they are hidden, and has no other effect. */
constexpr double hiddenLevelScale = 20;

/** Most fades end with the file. An exponential one has no end, so its overrun sets its rate. */
constexpr double overrunScale = 0.003, exponentialOverrunScale = 0.2;

/** A cell with an echo is down-weighted as by a t distribution, and so is a whole octave, such as a
    denoised one, whose cost exceeds the usual misfit. */
constexpr double levelFreedom = 8, octaveFreedom = 10, usualMisfit = 25;

/** The first guess reads the decay up to this share of the file, and over at most 30 dB. */
constexpr double lateShare = 0.7, mostUnitFall = 7;

// Tighter settings of the iteration no longer change the fades that are found.
constexpr int mostFadeSteps = 25, numSettlingSteps = 4;
constexpr double leastFadeGain = 0.05;
constexpr double largestExtentStep = 0.3, largestOctaveStep = 2;

template <typename Step>
Step limitedTo(const Step& step, double largest)
{
    return step / std::max(1.0, step.cwiseAbs().maxCoeff() / largest);
}
} // namespace

/** The gradient and information of each octave's parameters, followed by the fade's two. */
struct FadedDecay::Equations
{
    using Vector = Eigen::Matrix<double, FadeIndex::numAll, 1>;
    using Matrix = Eigen::Matrix<double, FadeIndex::numAll, FadeIndex::numAll>;

    /** The priors act on the last octave that was added. */
    void addGaussian(int index, double residual, double scale)
    {
        cost += square(residual / scale) / 2;
        gradients.back()[index] += residual / square(scale);
        blocks.back()(index, index) += 1 / square(scale);
    }

    void addHeavyTailed(int index, double residual, double scale)
    {
        const auto spread = square(scale) + square(residual);
        cost += 2 * std::log(spread / square(scale));
        gradients.back()[index] += 4 * residual / spread;
        blocks.back()(index, index) += 4 / spread;
    }

    /** Takes a damped Gauss-Newton step. Only the fade couples the octaves, so they are eliminated
        one by one, and two equations remain. */
    Estimate step(Estimate estimate, double damping, bool movesFade) const
    {
        constexpr auto own = FadeIndex::numOwn;
        Eigen::Matrix2d information = 10 * damping * Eigen::Matrix2d::Identity();
        Eigen::Vector2d gradient = Eigen::Vector2d::Zero();
        std::vector<Eigen::Matrix<double, own, 3>> solved(blocks.size());
        for (size_t b = 0; b < blocks.size(); ++b)
        {
            Eigen::Matrix<double, own, own> block = blocks[b].topLeftCorner<own, own>();
            block.diagonal().array() += damping;
            solved[b] << blocks[b].topRightCorner<own, 2>(), gradients[b].head<own>();
            const Cholesky<own> factor(block);
            for (int column = movesFade ? 0 : 2; column < 3; ++column)
                solved[b].col(column) = factor.solve(solved[b].col(column));
            const Eigen::Matrix<double, 2, 3> coupling =
                blocks[b].bottomLeftCorner<2, own>().lazyProduct(solved[b]);
            information += blocks[b].bottomRightCorner<2, 2>() - coupling.leftCols<2>();
            gradient += gradients[b].tail<2>() - coupling.col(2);
        }

        const auto before = estimate.extent;
        if (movesFade)
        {
            estimate.extent -= limitedTo<Eigen::Vector2d>(Cholesky<2>(information).solve(gradient),
                                                          largestExtentStep);
            estimate.extent =
                estimate.extent.cwiseMax(Eigen::Vector2d(-6, -0.5)).cwiseMin(Eigen::Vector2d(0, 1));
        }
        for (size_t b = 0; b < blocks.size(); ++b)
        {
            auto& octave = estimate.octaves[b];
            octave -= limitedTo<Octave>(solved[b].col(2) +
                                            solved[b].leftCols<2>() * (estimate.extent - before),
                                        largestOctaveStep);
            octave[FadeIndex::bend] = std::clamp(octave[FadeIndex::bend], 0.05, 3.0);
        }
        return estimate;
    }

    double cost = 0;
    std::vector<Vector> gradients;
    std::vector<Matrix> blocks;
};

FadedDecay::FadedDecay(const OctaveLevels& measured, double endSeconds)
    : levels(&measured), seconds(endSeconds)
{
    while (measured.centreOf(lateCell) < lateShare * seconds)
        ++lateCell;

    for (const auto& octave : measured.octaves)
    {
        const auto falling = octave.fallingLevels();
        const auto late = std::min(lateCell, falling.size() - 1);
        const auto fall = std::clamp(lateShare * (falling[0] - falling[late]), 0.5, mostUnitFall);
        size_t unitCell = 0;
        while (unitCell < late && falling[unitCell] > falling[0] - fall)
            ++unitCell;

        auto& axis = axes.emplace_back();
        for (size_t cell = 0; cell < falling.size(); ++cell)
        {
            const auto time = measured.centreOf(cell) / measured.centreOf(unitCell);
            axis.logTimes.push_back(std::log1p(time));
            axis.earlyWeights.push_back(std::exp(-earlyRate * time));
            axis.sharesLeft.push_back(1 - measured.centreOf(cell) / seconds);
        }
        firstGuess.emplace_back() << falling[0], std::log(fall), usualBend, 0, falling[late] - 1, 0,
            falling.back() - 2;
    }
}

void FadedDecay::tabulatePowers(const Octave& parameters, size_t octave, CellTable& table) const
{
    const auto& axis = axes[octave];
    const auto numCells = axis.logTimes.size();
    const auto bend = parameters[FadeIndex::bend];
    auto *raised = table[FadeRow::raised], *fall = table[FadeRow::fall];
    for (size_t cell = 0; cell < numCells; ++cell)
        raised[cell] = bend * axis.logTimes[cell];
    table.takeExponentials(FadeRow::raised);

    const auto steepness = std::exp(parameters[FadeIndex::rate]) / bend;
    const auto level = parameters[FadeIndex::level], early = parameters[FadeIndex::early];
    const auto lastNoise = parameters[FadeIndex::noise],
               noiseFall = parameters[FadeIndex::noiseFall];
    auto *room = table[FadeRow::room], *noise = table[FadeRow::noise];
    for (size_t cell = 0; cell < numCells; ++cell)
    {
        fall[cell] = steepness * (raised[cell] - 1);
        room[cell] = level - fall[cell] + early * axis.earlyWeights[cell];
        noise[cell] = lastNoise + noiseFall * axis.sharesLeft[cell];
    }
    table.takeExponentials(FadeRow::room, 2);
}

FileFade FadedDecay::fadeOf(const Estimate& estimate) const
{
    const auto length = seconds * std::exp(estimate.extent[0]);
    return {estimate.shape.value_or(FadeShape::linear), seconds - length,
            seconds + estimate.extent[1] * length};
}

std::vector<double> FadedDecay::powerGains(const Estimate& estimate) const
{
    // The mean over each cell, by two-point Gaussian quadrature.
    std::vector gains(levels->numCells(), 1.0);
    const auto fade = fadeOf(estimate);
    for (size_t cell = 0; estimate.shape && cell < gains.size(); ++cell)
    {
        const auto centre = levels->centreOf(cell);
        const auto away = (centre - levels->edges[cell]) * std::numbers::inv_sqrt3;
        gains[cell] =
            (square(fade.gainAt(centre - away)) + square(fade.gainAt(centre + away))) / 2 + 1e-20;
    }
    return gains;
}

FadedDecay::Equations FadedDecay::equationsAt(const Estimate& estimate, bool movesFade,
                                              CellTable& table) const
{
    const auto gains = powerGains(estimate);
    const auto slopesOfGains = [&](const Eigen::Vector2d& change)
    {
        auto slopes = movesFade ? powerGains({estimate.shape, estimate.extent + change}) : gains;
        for (size_t cell = 0; cell < gains.size(); ++cell)
            slopes[cell] = (slopes[cell] - gains[cell]) * (1 / change.sum());
        return slopes;
    };
    constexpr double shareStep = 1e-3, overrunStep = 1e-5;
    const auto byShare = slopesOfGains({shareStep, 0}), byOverrun = slopesOfGains({0, overrunStep});
    const auto numUnknowns = movesFade ? FadeIndex::numAll : FadeIndex::numOwn;

    Equations equations;
    equations.gradients.reserve(axes.size());
    equations.blocks.reserve(axes.size());
    for (size_t b = 0; b < axes.size(); ++b)
    {
        const auto& measured = levels->octaves[b];
        const auto& parameters = estimate.octaves[b];
        const auto& axis = axes[b];
        const auto numCells = measured.levels.size();
        const auto floor = std::exp(parameters[FadeIndex::floor]);
        const auto rate = std::exp(parameters[FadeIndex::rate]);
        const auto straightness = 1 / parameters[FadeIndex::bend];
        tabulatePowers(parameters, b, table);

        // The derivatives are those of the log mean.
        auto *work = table[FadeRow::work], *weights = table[FadeRow::weight];
        const auto own = [&](size_t row)
        { return Eigen::ArrayXd::Map(table[row], std::ssize(measured.levels)); };
        const auto given = [&](const std::vector<double>& values)
        { return Eigen::ArrayXd::Map(values.data(), std::ssize(measured.levels)); };
        auto scales = own(FadeRow::weight), rooms = own(FadeIndex::level),
             noises = own(FadeIndex::noise);
        const auto unfaded = own(FadeRow::room) + own(FadeRow::noise);
        own(FadeRow::work) = given(gains) * unfaded + floor;
        scales = own(FadeRow::work).inverse();
        rooms = scales * given(gains) * own(FadeRow::room);
        noises = scales * given(gains) * own(FadeRow::noise);
        own(FadeIndex::rate) = -rooms * own(FadeRow::fall);
        own(FadeIndex::bend) =
            rooms * straightness *
            (own(FadeRow::fall) - rate * own(FadeRow::raised) * given(axis.logTimes));
        own(FadeIndex::early) = rooms * given(axis.earlyWeights);
        own(FadeIndex::noiseFall) = noises * given(axis.sharesLeft);
        own(FadeIndex::floor) = scales * floor;
        own(FadeIndex::share) = scales * unfaded * given(byShare);
        own(FadeIndex::overrun) = scales * unfaded * given(byOverrun);
        table.takeLogarithms(FadeRow::work);

        auto* errors = table[numUnknowns];
        for (size_t cell = 0; cell < numCells; ++cell)
        {
            const auto error = work[cell] - measured.levels[cell];
            const auto inflation = 1 + measured.precisions[cell] * square(error) / levelFreedom;
            errors[cell] = error;
            weights[cell] = measured.precisions[cell] / inflation;
            work[cell] = inflation;
        }
        std::fill(weights + numCells, weights + gains.size(), 0.0);
        table.takeLogarithms(FadeRow::work);
        const auto misfit = levelFreedom / 2 * std::reduce(work, work + numCells);

        auto& gradient = equations.gradients.emplace_back(Equations::Vector::Zero());
        auto& block = equations.blocks.emplace_back(Equations::Matrix::Zero());
        table.addNormalEquations(numUnknowns, FadeRow::weight, gradient, block);

        const auto octaveInflation = 1 + misfit / octaveFreedom;
        const auto scale = 1 + usualMisfit / octaveFreedom;
        equations.cost += scale * octaveFreedom * std::log(octaveInflation);
        gradient *= scale / octaveInflation;
        block *= scale / octaveInflation;

        const auto quickening = parameters[FadeIndex::bend] - usualBend;
        equations.addGaussian(FadeIndex::bend, quickening,
                              quickening > 0 ? quickeningScale : slowingScale);
        equations.addGaussian(FadeIndex::early, parameters[FadeIndex::early], earlyScale);
        equations.addHeavyTailed(FadeIndex::noiseFall, parameters[FadeIndex::noiseFall], fallScale);
        for (const auto index : {FadeIndex::noise, FadeIndex::floor})
            equations.addGaussian(index, parameters[index] - measured.levels.back(),
                                  hiddenLevelScale);
    }
    equations.addHeavyTailed(FadeIndex::overrun, estimate.extent[1],
                             estimate.shape == FadeShape::exponential ? exponentialOverrunScale
                                                                      : overrunScale);
    return equations;
}

FadedDecay::Estimate FadedDecay::refined(Estimate estimate, int mostSteps, bool movesFade) const
{
    CellTable table(FadeRow::count, levels->numCells());
    auto equations = equationsAt(estimate, movesFade, table);
    double damping = 1;
    for (int step = 0; step < mostSteps; ++step)
    {
        auto trial = equations.step(estimate, damping, movesFade);
        auto next = equationsAt(trial, movesFade, table);
        const auto gain = equations.cost - next.cost;
        if (!(gain >= 0))
        {
            damping = std::max(8 * damping, 1.0);
            continue;
        }

        estimate = std::move(trial);
        equations = std::move(next);
        damping = std::max(damping / 3, 0.02);
        if (gain < leastFadeGain)
            break;
    }
    estimate.cost = equations.cost;
    return estimate;
}

FadedDecay::Estimate FadedDecay::fit(std::optional<FadeShape> shape, double share) const
{
    Estimate estimate{shape, {std::log(share), 0}, firstGuess};
    const auto lateGain = powerGains(estimate)[lateCell];
    for (auto& octave : estimate.octaves)
        octave[FadeIndex::noise] -= std::log(lateGain);
    return refined(refined(std::move(estimate), numSettlingSteps, false), mostFadeSteps,
                   shape.has_value());
}

double FadedDecay::floorExcess(const Estimate& estimate, size_t cell) const
{
    const auto gain = square(fadeOf(estimate).gainAt(levels->centreOf(cell))) + 1e-20;
    CellTable table(FadeRow::count, levels->numCells());
    double most = 1;
    for (size_t b = 0; b < axes.size(); ++b)
        if (cell < axes[b].logTimes.size())
        {
            tabulatePowers(estimate.octaves[b], b, table);
            const auto unfaded = table[FadeRow::room][cell] + table[FadeRow::noise][cell];
            const auto floor = std::exp(estimate.octaves[b][FadeIndex::floor]);
            most = std::max(most, (unfaded + floor / gain) / (unfaded + floor));
        }
    return most;
}
} // namespace tailfit
