#include "Fit/Exact/ExactEm.h"

#include "Analysis/Onset.h"
#include "Dsp/Maths.h"
#include "Fit/Exact/ExactPosterior.h"
#include "Fit/Exact/SpectralLikelihood.h"

#include <Eigen/Cholesky>

#include <string>
#include <utility>

namespace tailfit
{
namespace
{
/** A larger decay over all the samples would risk overflow. */
constexpr double maxTotalDecayNepers = 150;

/** The BFGS update is skipped below this ratio of observed to predicted curvature. Near 0, the
    update would make the Hessian almost singular. */
constexpr double minBfgsCurvatureRatio = 0.05;

/** A run of this many zeros at the end is padding. */
constexpr ptrdiff_t minPaddingZeros = 32;

constexpr std::string_view exactStage = "Exact EM";

/** The truncation error allowed in the last column of P, relative to its gain at its weakest
    frequency. A smaller error needs more diagonals, and the cost grows with their square. */
constexpr double bandTolerance = 1e-4;

/** These limits bound time, memory and rounding error. Those for the initial model are tighter, so
    that the iterations have room to move. */
struct BandLimits
{
    size_t diagonals;
    double condition;
};
constexpr BandLimits startLimits{128, 1e9}, iterationLimits{192, 1e13};

/** A limit on samples times bandwidth squared, summed over all E-steps. It is ten times what the
    paper's rooms need, so only input that does not suit the model reaches it. */
constexpr double maxExactWork = 2.5e9;

std::vector<double> convolveTruncated(const std::vector<double>& x, const std::vector<double>& y)
{
    std::vector<double> result(x.size());
    for (size_t i = 0; i < x.size(); ++i)
        for (size_t j = 0; i + j < x.size(); ++j)
            result[i + j] += x[i] * y[j];
    return result;
}

/** The first taps of p convolved with itself many times, by repeated squaring. */
std::vector<double> convolutionPower(std::vector<double> p, size_t exponent, size_t numTaps)
{
    std::vector<double> result(numTaps);
    result[0] = 1;
    p.resize(numTaps);
    for (; exponent > 0; exponent /= 2, p = convolveTruncated(p, p))
        if (exponent % 2 == 1)
            result = convolveTruncated(result, p);
    return result;
}

/** Returns how many diagonals of P these samples need, or nothing if the model exceeds the
    limits. */
std::optional<size_t> diagonalsFor(const ExactModel& model, size_t numSamples, BandLimits limits)
{
    constexpr int numFrequencies = 129;
    const auto length = static_cast<double>(numSamples);
    Eigen::ArrayXd decayDeviations(numFrequencies), precisions(numFrequencies);
    for (int k = 0; k < numFrequencies; ++k)
    {
        const auto radians = pi * k / (numFrequencies - 1);
        const auto nepers = length * model.decayAt(radians);
        if (!(std::abs(nepers) < maxTotalDecayNepers))
            return {};
        decayDeviations[k] = nepers - length * model.a;
        precisions[k] = std::exp(2 * nepers) / model.powerAt(radians) + 1 / model.sigma2;
    }
    if (!(precisions.maxCoeff() < limits.condition * precisions.minCoeff()))
        return {};

    const auto column = convolutionPower(model.p, numSamples, limits.diagonals + 32);
    auto allowed = square(bandTolerance * std::exp(decayDeviations.minCoeff()));
    auto count = column.size();
    while (count > 1 && (allowed -= square(column[count - 1])) > 0)
        --count;
    if (count > limits.diagonals)
        return {};
    return std::max(count, model.p.size());
}

std::optional<ExactPosterior> posteriorOf(std::span<const float> samples, const ExactModel& model)
{
    if (const auto numDiagonals = diagonalsFor(model, samples.size(), iterationLimits))
        if (ExactPosterior posterior(samples, model, *numDiagonals);
            std::isfinite(posterior.logLikelihood()))
            return posterior;
    return {};
}

/** Maximises the likelihood from an initial posterior. The Hessian approximation starts as the
    Fisher information and is refined by BFGS updates. */
class LikelihoodMaximiser
{
public:
    LikelihoodMaximiser(std::span<const float> response, const SpectralLikelihood& approximation,
                        ExactPosterior start)
        : samples(response), spectral(&approximation), current(std::move(start))
    {
    }

    const ExactPosterior& posterior() const { return current; }
    bool isExhausted() const { return work > maxExactWork; }

    /** Each step returns false, and changes nothing, unless it raises the likelihood. */
    bool takeEmStep()
    {
        gradient.resize(0);
        return acceptIfBetter(current.maximise());
    }

    bool takeNewtonStep()
    {
        if (gradient.size() == 0)
        {
            gradient = current.gradient();
            hessian = spectral->information(current.model());
        }

        Eigen::VectorXd step = hessian.ldlt().solve(gradient);
        step /= std::max(1.0, step.tail<2>().cwiseAbs().maxCoeff() / 2);
        for (int attempt = 0; attempt < 3; ++attempt, step /= 3)
            if (acceptIfBetter(
                    current.model().movedBy({step.data(), current.model().numParameters()})))
            {
                updateHessian(step);
                return true;
            }
        return false;
    }

    /** Returns the gain that the quadratic model predicts for the next Newton step, or 0 after an
        M-step. */
    double predictedGain() const
    {
        return gradient.size() == 0 ? 0 : gradient.dot(hessian.ldlt().solve(gradient)) / 2;
    }

private:
    bool acceptIfBetter(const ExactModel& model)
    {
        auto trial = posteriorOf(samples, model);
        work +=
            static_cast<double>(samples.size() * square(current.numDiagonals() + model.g.size()));
        if (!trial || trial->logLikelihood() <= current.logLikelihood())
            return false;
        current = std::move(*trial);
        return true;
    }

    void updateHessian(const Eigen::VectorXd& step)
    {
        const auto before = std::exchange(gradient, current.gradient());
        const Eigen::VectorXd change = before - gradient, expected = hessian * step;
        if (change.dot(step) > minBfgsCurvatureRatio * expected.dot(step))
            hessian += change * change.transpose() / change.dot(step) -
                       expected * expected.transpose() / expected.dot(step);
    }

    std::span<const float> samples;
    const SpectralLikelihood* spectral;
    ExactPosterior current;
    Eigen::VectorXd gradient;
    Eigen::MatrixXd hessian;
    double work = 0;
};

ExactEstimate iterateToConvergence(LikelihoodMaximiser maximiser, size_t numSamples,
                                   const ExactOptions& options, const Progress& progress)
{
    std::vector history{maximiser.posterior().logLikelihood()};
    auto converged = false;
    while (!converged && history.size() <= options.mostIterations && !maximiser.isExhausted())
    {
        progress.report(1 - std::pow(0.85, history.size()), exactStage);

        // The first step is an M-step, because it is safe however poor the initial model is.
        const auto isFirst = history.size() == 1;
        const auto moved = !options.accelerated ? maximiser.takeEmStep()
                           : isFirst ? maximiser.takeEmStep() || maximiser.takeNewtonStep()
                                     : maximiser.takeNewtonStep() || maximiser.takeEmStep();
        const auto gain = maximiser.posterior().logLikelihood() - history.back();
        converged =
            !moved || (!isFirst && std::max(gain, maximiser.predictedGain()) < options.tolerance);
        if (moved)
            history.push_back(maximiser.posterior().logLikelihood());
    }
    progress.report(1, exactStage);
    const auto& last = maximiser.posterior();
    return {last.model(), history, numSamples, last.numDiagonals(), converged};
}

/** Trailing zeros are excluded, because with no noise the likelihood has no maximum. */
size_t lengthBeforePadding(std::span<const float> samples)
{
    const auto last =
        std::find_if(samples.rbegin(), samples.rend(), [](float x) { return x != 0; });
    return last - samples.rbegin() < minPaddingZeros ? samples.size()
                                                     : static_cast<size_t>(samples.rend() - last);
}
} // namespace

ExactEstimate estimateExact(std::span<const float> samples, const ExactOptions& options,
                            const Progress& progress)
{
    const auto minSamples =
        std::max<size_t>(16, 2 * (options.numColourTaps + options.numDecayTaps));
    for (auto count = std::min(lengthBeforePadding(samples), options.mostSamples);
         count >= minSamples; count -= count / 5)
    {
        progress.report(0, exactStage);
        const auto span = samples.first(count);
        if (peakMagnitude(span) == 0)
            throw Error("the exact method found only silence in the first " +
                        std::to_string(count) + " samples: trim the file to its onset");

        const SpectralLikelihood spectral(span);
        const auto start = spectral.maximise(options.numColourTaps, options.numDecayTaps);
        if (diagonalsFor(start, count, startLimits))
            if (auto posterior = posteriorOf(span, start))
                return iterateToConvergence({span, spectral, std::move(*posterior)}, count, options,
                                            progress);
    }
    throw Error("the exact method needs at least " + std::to_string(minSamples) +
                " samples of a smooth decay: use the subband method");
}

double exactLogLikelihood(std::span<const float> samples, const ExactModel& model)
{
    if (const auto posterior = posteriorOf(samples, model))
        return posterior->logLikelihood();
    throw Error("the decay varies too much with frequency for this many samples");
}
} // namespace tailfit
