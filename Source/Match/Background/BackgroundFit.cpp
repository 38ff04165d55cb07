#include "Match/Background/BackgroundFit.h"

#include "Match/Background/Fades.h"
#include "Match/Background/HumFit.h"

#include <Eigen/Cholesky>

namespace tailfit
{
namespace
{
// The weights and the priors were tuned on the takes of docs/reference/match-accuracy.md.

/** The first guess is the level that this share of the frames lie under. */
constexpr double firstGuessShare = 0.03;
constexpr int numNoiseRounds = 5;

/** A cell is judged by those around it, with Gaussian weights of these widths. */
constexpr double neighbourBands = 1.5, neighbourFrames = 1;

/** A cell's weight falls as this power of its surroundings' excess over the noise. A higher power
    passes over the noise's own peaks, and a lower one lets in quiet speech. */
constexpr int excessExponent = 4;

/** The tail in a frame is predicted from this much earlier. It is subtracted, as is the hum, and
    each is taken to be uncertain by this share. At least the last share of a band is left. */
constexpr double tailLagSeconds = 0.12;
constexpr double tailUncertainty = 0.7, humUncertainty = 0.2, leastNoiseShare = 0.25;

/** The precisions of the prior on the slope and on the bend of the noise's log density, by band. */
constexpr double slopePrecision = 1, bendPrecision = 1.5;

/** Sound is active while its power over this time is within the margin of ITU-T P.56 of its
    mean. */
constexpr double activitySeconds = 0.15, activityMarginDb = -15.9;

/** Lower bands hold no speech, and are left out of that. */
constexpr Eigen::Index firstActiveRow = 2;

/** Bands under 250 Hz vary by chance, even in a steady noise. */
constexpr Eigen::Index firstVariedRow = 7;

/** A band that is buried in the background is given this share of it. */
constexpr double buriedShare = 0.05;

/** Left and right count as one above this correlation. */
constexpr double monoCorrelation = 0.995;

Cells smoothedCells(const Cells& cells)
{
    return smoothedRows(smoothedRows(cells, neighbourFrames).transpose(), neighbourBands)
        .transpose();
}

struct FittedNoise
{
    ByBand powers, correlations;
    bool isMono = true;
};

/** A band whose noise never shows takes its level from its neighbours. */
ByBand smoothedAcrossBands(const ByBand& values, const ByBand& variances)
{
    const auto size = values.size();
    const Eigen::MatrixXd identity = Eigen::MatrixXd::Identity(size, size);
    const Eigen::MatrixXd slopes = identity.bottomRows(size - 1) - identity.topRows(size - 1);
    const Eigen::MatrixXd bends = slopes.bottomRows(size - 2) - slopes.topRows(size - 2);
    Eigen::MatrixXd precision = slopePrecision * slopes.transpose().lazyProduct(slopes) +
                                bendPrecision * bends.transpose().lazyProduct(bends);
    const ByBand own = variances.inverse().max(1e-3);
    precision.diagonal() += own.matrix();
    return Eigen::VectorXd(precision.llt().solve(Eigen::VectorXd(own * values)));
}

/** Returns the noise in each band, by iteratively reweighted means of the quiet cells. */
FittedNoise fitNoise(const BandCells& cells, const ByBand& hum, const ByBand& t60Seconds)
{
    const auto &powers = cells.powers, &products = cells.products;
    const auto &freedom = cells.freedom, &widthsHz = cells.widthsHz;

    const auto lag = static_cast<Eigen::Index>(std::lround(tailLagSeconds / cells.hopSeconds));
    const ByBand fall = (-sixtyDecibels * tailLagSeconds / t60Seconds).exp();
    const ByBand counted = freedom.min(mostBandFreedom);
    const Cells allCounted = smoothedCells(counted.replicate(1, powers.cols()));
    FittedNoise noise{quantiles(cells.smoothed, firstGuessShare, cells.isUsed)};
    for (int round = 0; round < numNoiseRounds; ++round)
    {
        const ByBand steady = noise.powers + hum;
        const Cells excess =
            smoothedCells((powers.colwise() / steady).min(1e3).colwise() * counted) / allCounted;

        ByBand weight = ByBand::Constant(powers.rows(), 1e-100), power = weight * steady;
        ByBand tail = 0 * weight, product = tail;
        for (Eigen::Index t = 0; t < powers.cols(); ++t)
            if (cells.isUsed[static_cast<size_t>(t)])
            {
                const ByBand before = powers.col(std::max<Eigen::Index>(t - lag, 0)) - steady;
                const ByBand left = (fall * before.max(0)).min(3 * powers.col(t));
                const ByBand own = excess.col(t).max(1).pow(-excessExponent) /
                                   ((1 + left / steady).square() / freedom +
                                    (tailUncertainty * left / steady).square());
                weight += own;
                power += own * powers.col(t);
                product += own * products.col(t);
                tail += own * left;
            }

        const ByBand seen = ((power - tail) / weight - hum)
                                .max(leastNoiseShare * (power / weight - hum))
                                .max(square(leastNoiseShare) * power / weight);
        // Overlapping frames count 2.5 times, and no band is known to better than 0.4 dB.
        const ByBand variance = 2.5 / weight * (steady / seen).square() + 0.01 +
                                (tailUncertainty * tail / weight / seen).square() +
                                (humUncertainty * hum / seen).square();
        noise.powers = smoothedAcrossBands((seen / widthsHz).log(), variance).exp() * widthsHz;
        noise.correlations =
            ((product - hum * weight) / (power - hum * weight).max(0.1 * power)).max(-1).min(1);
        noise.isMono = (product > monoCorrelation * power).all();
    }
    return noise;
}

/** Returns the mean of the frames in which the sound is active, and how many those are. */
std::pair<ByBand, double> meanWhileActive(const BandCells& cells, const ByBand& steady)
{
    const auto& powers = cells.powers;
    const auto numRows = powers.rows() - firstActiveRow;
    const Cells totals = smoothedRows(powers.bottomRows(numRows).colwise().sum(),
                                      activitySeconds / cells.hopSeconds) -
                         steady.tail(numRows).sum();

    ByBand mean = steady;
    double count = 0, threshold = 0;
    for (int round = 0; round < 4; ++round)
    {
        ByBand sum = 0 * steady;
        double number = 0;
        for (Eigen::Index t = 0; t < powers.cols(); ++t)
            if (totals(0, t) > threshold)
            {
                // A pause counts alike whether it was cut out or holds background.
                sum += cells.isUsed[static_cast<size_t>(t)] ? ByBand(powers.col(t)) : steady;
                number += 1;
            }
        if (number == 0)
            break;
        mean = sum / number;
        count = number;
        threshold = dbToPower(activityMarginDb) * (mean - steady).tail(numRows).sum();
    }
    return {(mean - steady).max(buriedShare * steady), count};
}

LocationBands toLocationBands(const ByBand& values)
{
    LocationBands bands{};
    std::copy(values.begin(), values.end(), bands.begin() + 1);
    return bands;
}

SoundAndBackground soundOver(const ByBand& steady, const BandCells& cells,
                             const BandFrames& recording)
{
    const auto [powers, numFrames] = meanWhileActive(cells, steady);
    SoundAndBackground sound{toLocationBands(powers), numFrames * recording.hopSeconds,
                             FineSpectrum(recording, cells.isUsed)};
    for (size_t b = 0; b < sound.fineSpectrum.numBands; ++b)
        sound.soundPowers[b] *= sound.fineSpectrum.leakageCorrections[b];

    const Cells totals =
        cells.smoothed.bottomRows(cells.smoothed.rows() - firstVariedRow).colwise().sum();
    sound.rangeDb = powerToDb(quantiles(totals, 0.95, cells.isUsed)[0] /
                              quantiles(totals, 0.05, cells.isUsed)[0]);
    return sound;
}

bool hasSound(const BandFrames& recording)
{
    return std::ranges::any_of(recording.frames, &BandFrames::Frame::isSound);
}
} // namespace

SoundAndBackground separateBackground(const BandFrames& recording, const LocationBands& t60Seconds)
{
    if (!hasSound(recording))
        return {};

    BandCells cells(recording);
    leaveOutFades(cells);
    Background background;
    background.hum = fitHum(recording, cells.isUsed);
    const auto hum = cells.byBand(humInBands(background.hum, recording.binHz));
    const auto noise = fitNoise(cells, hum, cells.byBand(t60Seconds));
    background.powers = toLocationBands(noise.powers);
    if (!noise.isMono)
        background.coherence = toLocationBands(noise.correlations);

    auto result = soundOver(noise.powers + hum, cells, recording);
    result.background = std::move(background);
    return result;
}

SoundAndBackground measureCleanSound(const BandFrames& recording)
{
    if (!hasSound(recording))
        return {};
    const BandCells cells(recording);
    return soundOver(cells.byBand(LocationBands()), cells, recording);
}
} // namespace tailfit
