#include "Fit/EnvelopeFit.h"

#include "Dsp/Maths.h"
#include "Fit/Arma.h"
#include "Model/DecayCurve.h"

#include <complex>
#include <numeric>
#include <utility>

namespace tailfit
{
namespace
{
/** The order grows with the number of cells, up to a limit. A higher order follows the measured
    envelope more closely, but makes the preset larger. */
constexpr double envelopeOrderPerCell = 1.25;
constexpr size_t highestEnvelopeOrder = 56;
constexpr size_t envelopeMaOrder = 2;

/** The envelope stays within 40 dB of the slopes. */
constexpr double largestEnvelopeRatio = 1e4;

/** The target is corrected by at most a factor in each round, until the curves are 0.04 dB apart.
 */
constexpr int envelopeRounds = 3;

/** More rounds take longer, and a larger factor can overshoot. */
constexpr double largestEnvelopeCorrection = 2;
constexpr double closeReliefDistance = 1e-4;

/** The cosine transform of a function that is constant in each of equal cells from 0 to pi. */
std::vector<double> autocovarianceOf(std::span<const double> ratios, size_t numLags)
{
    std::vector<double> lags(numLags);
    const auto width = pi / static_cast<double>(ratios.size());

    // Chebyshev's recurrence runs in all cells side by side.
    std::vector<double> cosines(ratios.size()), previous(ratios.size());
    std::vector present(ratios.begin(), ratios.end());
    for (size_t cell = 0; cell < ratios.size(); ++cell)
    {
        cosines[cell] = std::cos(width * (static_cast<double>(cell) + 0.5));
        previous[cell] = cosines[cell] * ratios[cell];
    }

    const auto turn = std::polar(1.0, width / 2);
    std::complex<double> phase = 1;
    for (size_t m = 0; m < numLags; ++m, phase *= turn)
    {
        const auto sinc = m == 0 ? 1 : phase.imag() / (width * static_cast<double>(m) / 2);
        lags[m] =
            sinc * std::reduce(present.begin(), present.end()) / static_cast<double>(ratios.size());
        for (size_t cell = 0; cell < ratios.size(); ++cell)
            previous[cell] = 2 * cosines[cell] * present[cell] - previous[cell];
        std::swap(previous, present);
    }
    return lags;
}

std::optional<Envelope> estimateEnvelope(Envelope envelope, std::span<const double> ratios,
                                         size_t maOrder)
{
    const auto order =
        std::min(static_cast<size_t>(envelopeOrderPerCell * static_cast<double>(ratios.size())),
                 highestEnvelopeOrder) -
        maOrder;
    const auto lags = autocovarianceOf(ratios, numArmaLags(order, maOrder));
    const auto arma = estimateArma<double>(lags, order, maOrder);
    const auto lattice = arma ? toLattice(arma->ar) : std::nullopt;
    if (!lattice || !(arma->variance > 0))
        return std::nullopt;

    // Presets keep three decimals. Quantisation here lets the later steps make up for it.
    const auto rounded = [](double value) { return std::round(value * 1000) / 1000; };
    envelope.gain = arma->variance;
    envelope.lattice.clear();
    envelope.movingAverage.clear();
    for (const auto k : *lattice)
        envelope.lattice.push_back(std::clamp(rounded(k), -0.999, 0.999));
    for (const auto theta : arma->ma)
        envelope.movingAverage.push_back(rounded(theta));
    return envelope;
}

std::vector<double> cellEnergiesOf(const BandDecay& band, std::span<const double> edges)
{
    const DecayCurve curve(band);
    std::vector<double> energies(edges.size() - 1);
    auto remaining = curve.remaining(edges.front());
    for (size_t cell = 0; cell < energies.size(); ++cell)
    {
        const auto before = std::exchange(remaining, curve.remaining(edges[cell + 1]));
        energies[cell] = std::max(before - remaining, 1e-300);
    }
    return energies;
}

/** Mean square distance between the two backward-integrated curves, in nepers. */
double reliefDistance(std::span<const double> wanted, std::span<const double> got)
{
    double sum = 0, wantedAfter = wanted.back(), gotAfter = wanted.back();
    for (auto cell = wanted.size(); cell-- > 0;)
    {
        wantedAfter += wanted[cell];
        gotAfter += got[cell];
        sum += square(std::log(gotAfter / wantedAfter));
    }
    return sum / static_cast<double>(wanted.size());
}
} // namespace

Envelope fitEnvelope(const BandDecay& band, const CellSpacing& spacing,
                     std::span<const double> energies)
{
    const auto span =
        spacing.kneeSeconds * std::expm1(spacing.step * static_cast<double>(energies.size()));
    auto edges = spacing.edges(band.startSeconds, band.startSeconds + 1.001 * span);
    edges.resize(energies.size() + 1);

    auto trial = band;
    trial.envelopes.clear();
    auto got = cellEnergiesOf(trial, edges);
    Envelope best{spacing.kneeSeconds, span};
    auto bestDistance = reliefDistance(energies, got);

    std::vector<double> ratios(energies.size());
    for (size_t cell = 0; cell < ratios.size(); ++cell)
        ratios[cell] =
            std::clamp(energies[cell] / got[cell], 1 / largestEnvelopeRatio, largestEnvelopeRatio);

    const auto attempt = [&](size_t maOrder)
    {
        const auto envelope = estimateEnvelope(best, ratios, maOrder);
        if (!envelope)
            return;

        trial.envelopes = {*envelope};
        got = cellEnergiesOf(trial, edges);
        if (const auto distance = reliefDistance(energies, got); distance < bestDistance)
        {
            best = *envelope;
            bestDistance = distance;
        }
    };

    // The model leaks from loud cells into quiet ones, so each round lowers the target there.
    for (int round = 0; round < envelopeRounds && bestDistance > closeReliefDistance; ++round)
    {
        for (size_t cell = 0; cell < ratios.size() && round > 0; ++cell)
            ratios[cell] *= std::clamp(energies[cell] / got[cell], 1 / largestEnvelopeCorrection,
                                       largestEnvelopeCorrection);
        attempt(0);
    }
    if (bestDistance > closeReliefDistance && ratios.size() > 2 * envelopeMaOrder)
        attempt(envelopeMaOrder);
    return best;
}
} // namespace tailfit
