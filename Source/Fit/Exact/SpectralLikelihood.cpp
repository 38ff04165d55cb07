#include "Fit/Exact/SpectralLikelihood.h"

#include "Analysis/Onset.h"
#include "Dsp/Maths.h"
#include "Dsp/WindowedFft.h"
#include "Fit/Arma.h"

#include <Eigen/Cholesky>

#include <bit>

namespace tailfit
{
namespace
{
/** Fisher scoring stops when a step predicts a smaller gain in log-likelihood. */
constexpr double minScoringGain = 0.02;

/** The largest change of ln lambda or ln sigma2 in one step. */
constexpr double maxLogLevelStep = 1.5;

/** This is added to the diagonal of the Fisher information. It keeps the matrix invertible, and a
    larger one slows convergence. */
constexpr double informationRidge = 0.01;

/** The standard deviation of a weak prior on each tap of p, as nepers of decay over all the
    samples. It keeps p fixed at frequencies that never rise above the noise. A smaller deviation
    also flattens real differences of decay between frequencies. */
constexpr double decayPriorNepers = 2;

/** The derivatives of ln power at time 0, of the decay, and of ln sigma2, at one frequency. */
Eigen::Matrix3Xd spectrumDerivatives(const ExactModel& model, double radians)
{
    Eigen::Matrix3Xd rows = Eigen::Matrix3Xd::Zero(3, static_cast<int>(model.numParameters()));
    Eigen::Index column = 0;
    const auto addTaps = [&](const std::vector<double>& taps, int row, double scale)
    {
        const auto delay = std::polar(1.0, -radians);
        auto term = scale / firResponse(taps, radians);
        for (size_t i = 1; i < taps.size(); ++i)
            rows(row, column++) = (term *= delay).real();
    };
    addTaps(model.g, 0, -2);
    addTaps(model.p, 1, 1);
    rows(1, column) = rows(0, column + 1) = rows(2, column + 2) = 1;
    return rows;
}

double timeOfEnergyFraction(const Eigen::VectorXd& samples, double fraction)
{
    auto wanted = fraction * samples.squaredNorm();
    Eigen::Index n = 0;
    while (n < samples.size() && wanted > 0)
        wanted -= square(samples[n++]);
    return static_cast<double>(n);
}
} // namespace

SpectralLikelihood::SpectralLikelihood(std::span<const float> samples) : response(samples)
{
    const double peak = peakMagnitude(samples);
    auto window =
        hannWindow<double>(std::clamp<size_t>(std::bit_floor(samples.size() / 8), 8, 256));
    for (auto& weight : window)
        weight /= peak;
    WindowedFft fft(std::move(window));

    const auto hop = fft.size() / 2;
    const auto size = static_cast<double>(fft.size());
    const auto scale = peak * peak / (hannMeanSquare * size);
    powers.resize(static_cast<Eigen::Index>(samples.size() / hop - 1),
                  static_cast<Eigen::Index>(fft.numBins()));
    times.resize(powers.rows());

    AlignedVector<Complex> bins;
    for (Eigen::Index row = 0; row < powers.rows(); ++row)
    {
        const auto start = static_cast<size_t>(row) * hop;
        fft.forward(samples, start, bins);

        // A small floor on the power keeps digital silence from driving the noise estimate to zero.
        times[row] = static_cast<double>(start + hop);
        for (size_t k = 0; k < bins.size(); ++k)
            powers(row, static_cast<Eigen::Index>(k)) = scale * (squaredMagnitude(bins[k]) + 1e-18);
    }
}

ExactModel SpectralLikelihood::maximise(size_t numColourTaps, size_t numDecayTaps) const
{
    auto model = initialModel(numColourTaps, numDecayTaps);
    auto current = evaluate(model);
    auto damping = 1e-3;
    for (int round = 0; round < 200 && damping < 1e6; ++round)
    {
        auto curvature = current.information;
        curvature.diagonal() *= 1 + damping;
        Eigen::VectorXd step = curvature.ldlt().solve(current.gradient);
        if (damping < 1 && step.dot(current.gradient) < minScoringGain)
            break;

        // The step in the log levels is limited, because a component whose level falls too far has
        // no gradient to recover with.
        step /= std::max(1.0, step.tail<2>().cwiseAbs().maxCoeff() / maxLogLevelStep);
        const auto trial = model.movedBy({step.data(), model.numParameters()});

        // An unstable 1 / G can have the same spectrum as a stable one, so stability is tested
        // separately.
        auto next = evaluate(trial);
        const auto isBetter =
            next.value > current.value && toLattice(std::span(trial.g).subspan(1));
        damping = isBetter ? std::max(damping / 4, 1e-6) : damping * 8;
        if (isBetter)
        {
            model = trial;
            current = std::move(next);
        }
    }
    return model;
}

Eigen::MatrixXd SpectralLikelihood::information(const ExactModel& model) const
{
    return evaluate(model).information;
}

ExactModel SpectralLikelihood::initialModel(size_t numColourTaps, size_t numDecayTaps) const
{
    const auto size = std::ssize(response);
    const Eigen::VectorXd h =
        Eigen::Map<const Eigen::VectorXf>(response.data(), size).cast<double>();

    std::vector<double> lags;
    for (Eigen::Index lag = 0; lags.size() < numColourTaps; ++lag)
        lags.push_back(h.head(size - lag).dot(h.tail(size - lag)) * (lag == 0 ? 1.001 : 1));
    const auto prediction = estimateArma<double>(lags, numColourTaps - 1, 0).value();

    ExactModel model;
    model.g.insert(model.g.end(), prediction.ar.begin(), prediction.ar.end());
    model.p.resize(numDecayTaps);
    const auto tenDecibels = timeOfEnergyFraction(h, 0.95) - timeOfEnergyFraction(h, 0.5);
    model.a = std::numbers::ln10 / 2 / std::max(tenDecibels, static_cast<double>(size) / 16);
    model.lambda = 2 * model.a * prediction.variance;
    model.sigma2 = powers.bottomRows(1 + powers.rows() / 10).mean() / 2;
    return model;
}

SpectralLikelihood::Evaluation SpectralLikelihood::evaluate(const ExactModel& model) const
{
    const auto count = static_cast<Eigen::Index>(model.numParameters());
    const auto length = static_cast<double>(response.size());
    Evaluation total{0, Eigen::VectorXd::Zero(count), Eigen::MatrixXd::Zero(count, count)};

    const auto lastBin = powers.cols() - 1;
    for (Eigen::Index bin = 0; bin <= lastBin; ++bin)
    {
        const auto radians = pi * static_cast<double>(bin) / static_cast<double>(lastBin);
        const auto level = model.powerAt(radians), decay = model.decayAt(radians);
        auto value = 0.0;
        Eigen::Vector3d score = Eigen::Vector3d::Zero();
        Eigen::Matrix3d information = Eigen::Matrix3d::Zero();
        for (Eigen::Index frame = 0; frame < powers.rows(); ++frame)
        {
            const auto signal = level * std::exp(std::max(-200.0, -2 * decay * times[frame]));
            const auto power = signal + model.sigma2;
            const auto fraction = signal / power, ratio = powers(frame, bin) / power;
            const Eigen::Vector3d derivative(fraction, -2 * times[frame] * fraction, 1 - fraction);
            value -= std::log(power) + ratio;
            score += (ratio - 1) * derivative;
            information += derivative * derivative.transpose();
        }

        const auto weight = length / static_cast<double>(powers.rows() * lastBin) /
                            (bin == 0 || bin == lastBin ? 4 : 2);
        const auto rows = spectrumDerivatives(model, radians);
        const Eigen::Matrix3Xd weighted = (weight * information).lazyProduct(rows);
        total.value += weight * value;
        total.gradient += rows.transpose().lazyProduct(weight * score);
        total.information += rows.transpose().lazyProduct(weighted);
    }

    const auto priorPrecision = square(length / decayPriorNepers);
    for (size_t i = 1; i < model.p.size(); ++i)
    {
        const auto at = static_cast<Eigen::Index>(model.g.size() + i - 2);
        total.value -= priorPrecision * square(model.p[i]) / 2;
        total.gradient[at] -= priorPrecision * model.p[i];
        total.information(at, at) += priorPrecision;
    }
    total.information.diagonal().array() += informationRidge;
    return total;
}
} // namespace tailfit
