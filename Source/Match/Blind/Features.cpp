#include "Match/Blind/Features.h"

#include "Dsp/Fft.h"
#include "Dsp/Maths.h"
#include "Dsp/Statistics.h"
#include "Match/Blind/DecayPoints.h"
#include "Match/Blind/Dynamics.h"
#include "Match/Blind/ShortTimeSpectra.h"

namespace tailfit
{
namespace
{
// Each feature is scaled to about 1. The network's weights depend on every number in this file, so
// a change needs scripts/train-matcher.

constexpr size_t cepstrumSize = 8192, cepstrumHop = 4096;
constexpr Eigen::Index numCepstrumParts = 4;

/** The edges of the ranges of quefrency, in samples: from 0.75 ms to 256 ms. */
constexpr std::array<Eigen::Index, 9> quefrencyEdges{12, 40, 80, 160, 320, 640, 1200, 2200, 4096};

constexpr float minBandPower = 1e-9f;

BandLevels measureBandLevels(const Eigen::ArrayXXf& powers, size_t band)
{
    // The bins next to the edges hold leakage from the neighbouring bands.
    const BinRange bins(1.07 * matchEdgesHz[band], matchEdgesHz[band + 1] / 1.07, partialFrameSize);
    const Eigen::ArrayXf frames = powers.middleRows(bins.first, bins.count).colwise().sum();

    constexpr Eigen::Index length = 8;
    std::vector<float> levels;
    for (Eigen::Index t = 0; t + length <= frames.size(); t += 2)
        levels.push_back(decibelsPerNeper *
                         std::log(frames.segment<length>(t).mean() + minBandPower));
    return {quantile(levels, 0.02), quantile(levels, 0.5), quantile(levels, 0.98)};
}

/** The room's fine structure is the same in each part of a segment, and the source's is not. So the
    product of the cepstra of different parts measures the room's echoes against its direct sound.
    Returns that product in each range of quefrency, and then three sums of the cepstra's own
    squares, which indicate its reliability. */
Eigen::Array<float, 11, 1> cepstralFeatures(const Eigen::ArrayXXf& powers, size_t band,
                                            const BandLevels& levels)
{
    constexpr double overlap = 1.2;
    const BinRange bins(matchEdgesHz[band] / overlap,
                        std::min(matchEdgesHz[band + 1] * overlap, matchEdgesHz.back()),
                        cepstrumSize);
    const Eigen::ArrayXf window =
        Eigen::ArrayXf::LinSpaced(bins.count, 0, static_cast<float>(pi)).sin();

    // A frame's weight grows with its level over the floor.
    Eigen::ArrayXXf parts = Eigen::ArrayXXf::Zero(bins.count, numCepstrumParts);
    Eigen::ArrayXf weights = Eigen::ArrayXf::Zero(numCepstrumParts);
    for (Eigen::Index t = 0; t < powers.cols(); ++t)
    {
        const auto frame = powers.col(t).segment(bins.first, bins.count);
        const auto total = frame.sum() + minBandPower;
        const auto overFloorDb = decibelsPerNeper * std::log(total) - levels.floorDb;
        const auto weight = square(std::clamp(overFloorDb / 20, 0.1f, 1.0f));
        const auto part = t * numCepstrumParts / powers.cols();
        parts.col(part) += weight * (frame * (bins.count / total) + 1e-3f).log();
        weights[part] += weight;
    }

    const RealFft fft(cepstrumSize);
    AlignedVector<Complex> spectrum(fft.numBins());
    AlignedVector<float> cepstrum(cepstrumSize);
    const auto half = Eigen::ArrayXf::Map(cepstrum.data(), quefrencyEdges.back());
    Eigen::ArrayXf sum = Eigen::ArrayXf::Zero(half.size()), squares = sum;
    for (Eigen::Index part = 0; part < numCepstrumParts; ++part)
    {
        const auto mean = (parts.col(part) * window).sum() / window.sum();
        std::fill(spectrum.begin(), spectrum.end(), Complex());
        for (Eigen::Index k = 0; k < bins.count; ++k)
            spectrum[static_cast<size_t>(bins.first + k)] = window[k] * (parts(k, part) - mean);
        fft.inverse(spectrum.data(), cepstrum.data());
        sum += half;
        squares += half.square();
    }

    // This scale makes the sum over all quefrencies the variance of the logarithmic spectrum.
    const auto scale = 1 / (cepstrumSize * window.square().sum());
    const auto ownWeight = weights.square().sum();
    const Eigen::ArrayXf shared =
        (sum.square() - squares) * (scale / (square(weights.sum()) - ownWeight + 1e-6f));
    const auto within = [](const Eigen::ArrayXf& values, size_t from, size_t to) {
        return values.segment(quefrencyEdges[from], quefrencyEdges[to] - quefrencyEdges[from])
            .sum();
    };

    Eigen::Array<float, 11, 1> features;
    Eigen::Index count = 0;
    for (size_t range = 0; range + 1 < quefrencyEdges.size(); ++range)
        features[count++] = std::asinh(40 * within(shared, range, range + 1)) - 1;
    for (const auto& [from, to] : {std::pair{1, 4}, {4, 6}, {6, 8}})
        features[count++] = std::log(within(squares, from, to) * scale / ownWeight + 0.01f) + 1;
    return features;
}
} // namespace

Features extractFeatures(std::span<const float> samples)
{
    Eigen::ArrayXf scaled = Eigen::ArrayXf::Map(samples.data(), std::ssize(samples));
    scaled /= scaled.abs().maxCoeff();
    scaled /= std::sqrt(scaled.square().mean());
    const std::span<const float> normalised(scaled.data(), samples.size());

    Features features;
    const auto powers = shortTimePowers(normalised, partialFrameSize, partialHop);
    const HalfOctaveEnvelopes envelopes(normalised);
    findDecayPoints(envelopes, powers, features);

    const auto longPowers = shortTimePowers(normalised, cepstrumSize, cepstrumHop);
    const auto seconds = static_cast<float>(static_cast<double>(samples.size()) / matchRate);
    features.bands.resize(numBandFeatures, numMatchBands);
    for (size_t band = 0; band < numMatchBands; ++band)
    {
        const auto levels = features.levels[band] = measureBandLevels(powers, band);
        const auto numPoints =
            static_cast<float>(features.firstPoints[band + 1] - features.firstPoints[band]);
        features.bands.col(static_cast<Eigen::Index>(band))
                .head<numBandFeatures - numDynamicsFeatures>()
            << cepstralFeatures(longPowers, band, levels).matrix(),
            std::min(levels.peakDb - levels.floorDb, 60.0f) / 12 - 2,
            std::min(levels.peakDb - levels.medianDb, 60.0f) / 8 - 1.5f,
            std::max(levels.peakDb, -60.0f) / 15 + 0.5f, numPoints / seconds / 4 - 2,
            2 * std::log(seconds / 8);
    }
    describeDynamics(envelopes, powers, features);
    return features;
}
} // namespace tailfit
