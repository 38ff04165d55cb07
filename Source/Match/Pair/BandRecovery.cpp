#include "Match/Pair/BandRecovery.h"

#include "Dsp/Maths.h"
#include "Dsp/Statistics.h"

#include <numeric>

namespace tailfit
{
namespace
{
/** The skirts of an arrival, or of a cut, are this many subband samples long. */
constexpr size_t skirtSamples = 8;

/** Each cell is longer than the last by this factor, up to about this share of the taps. Longer
    cells have steadier powers, but blur echoes. */
constexpr double cellGrowth = 1.3, longestCellShare = 0.04;

/** How far the logarithm of the decay time may be from each kind of guess. A smaller spread
    steadies a weak band, but pulls it towards the guess. */
constexpr double blindSpread = 0.4, neighbourSpread = 0.1;

/** Noise inflates the first guess at a band's energy, so it is limited by its neighbour's. */
constexpr double maxOverNeighbour = 2;

/** The first guess at the noise is the larger of these: over the wet power, and over its quietest
    block. */
constexpr double firstNoiseShare = 1e-3, firstNoiseOverQuietest = 0.5, leastNoiseShare = 1e-8;

/** A round that changes the noise, the decay time and the energy by less, in natural logarithms, is
    the last. Tighter limits cost more rounds. */
constexpr double settledNoise = 0.2, settledDecay = 0.03, settledEnergy = 0.3;

/** The limits of the solver's steps. With half as many, held notes leave a false tail. The
    bands at the top have few of those and cost the most, so they do get half. */
constexpr int numRefiningSteps = 16, numFinalSteps = 24;
constexpr double lowestHurriedBandHz = 5600;

/** No tap's variance is further below the largest, which keeps the solver finite. */
constexpr double leastVarianceShare = 1e-10;

/** At least this share of the wet samples is taken to be left over for measuring the noise. */
constexpr double leastFreeShare = 0.4;

/** While the prior is refined, it stays above this share of the level that noise hides. Otherwise a
    late echo could never show. */
constexpr double searchFloorOverNoise = 0.1;

/** A stretch is down-weighted if its residual is this far above the median: a cough, or the tail of
    sound from before the dry take starts. A lower limit also discards the loud stretches that
    determine the response best. */
constexpr double outlierBlockSeconds = 0.1, outlierOverMedian = 2.5;

/** The simulation corrects the formula for the Wiener gain. It is averaged over neighbouring cells,
    each down-weighted by this factor, and the formula counts as this many simulated taps. */
constexpr double neighbourCellWeight = 0.75, formulaWorthTaps = 6;

/** The relative error of a cell's power that no length averages out. */
constexpr double cellPowerError = 0.05;

/** A cell is empty if its prior is this far below its noise. Against such cells, the assumption
    that the noise is white counts as this many taps. */
constexpr double emptyCellOverNoise = 0.02, whiteNoiseWorthTaps = 50;

/** The number of well-measured taps that determine a decay. With fewer, noise passes for a decay.
    With more, usable bands are replaced by a guess. */
constexpr double minDeterminedTaps = 6;

/** Half the width of the crossover at an edge. The subband is tapered over twice as much again. */
double crossoverHz(double edgeHz)
{
    return std::max(0.04 * edgeHz, 12.0);
}

double sliceLowHz(const RecoveryBand& band)
{
    return band.lowHz - 3 * crossoverHz(band.lowHz);
}

double sliceHighHz(const RecoveryBand& band)
{
    return band.highHz + 3 * crossoverHz(band.highHz);
}
} // namespace

BandRecovery::BandRecovery(const PairSpectra& spectra, RecoveryBand bandToRecover,
                           const DecayPrior& firstGuess, GuessOrigin origin)
    : pair(spectra), band(bandToRecover), guess(firstGuess),
      guessSpread(origin == GuessOrigin::blind ? blindSpread : neighbourSpread),
      firstBin(std::llround(sliceLowHz(band) * pair.frameSeconds)),
      numBins(fastFftSize(toSamples(sliceHighHz(band) - sliceLowHz(band), pair.frameSeconds))),
      onsetTap(skirtSamples + toSamples(recoveredLeadSeconds / pair.frameSeconds, numBins)),
      numTaps(onsetTap + toSamples(pair.responseSeconds / pair.frameSeconds, numBins)),
      firstRow(toSamples(pair.fromSeconds / pair.frameSeconds, numBins) + skirtSamples),
      endRow(toSamples(pair.toSeconds / pair.frameSeconds, numBins) - skirtSamples),
      rate(static_cast<double>(numBins) / pair.frameSeconds),
      system(slice(pair.dry, 1, true), numTaps, onsetTap), wet(subbandOf(pair.wet, 1, true)),
      responseNoise(subbandOf(pair.responseNoise, 1 / std::sqrt(numBins), false)),
      backgroundNoise(subbandOf(pair.backgroundNoise, 1 / std::sqrt(numBins), true)), taps(numTaps),
      simulatedTruth(numTaps), simulatedTaps(numTaps), cellEdges{onsetTap + 1, onsetTap}
{
    std::fill(&system.weights[firstRow], &system.weights[endRow], 1.0f);
    taperPower = meanPower(backgroundNoise, firstRow, endRow);
    wetPower = meanPower(wet, firstRow, endRow) + 1e-20;
    const auto quietest = std::ranges::min(blockPowersOf(wet));
    noiseVariance = std::max(firstNoiseShare * wetPower, firstNoiseOverQuietest * quietest);

    for (size_t length = 2; cellEdges.back() > 0; length *= 2)
        cellEdges.push_back(cellEdges.back() - std::min(length, cellEdges.back()));
    std::reverse(cellEdges.begin(), cellEdges.end());
    directCell = cellEdges.size() - 2;
    for (auto length = 2.0; cellEdges.back() < numTaps; length *= cellGrowth)
        cellEdges.push_back(std::min(
            cellEdges.back() + toSamples(std::min(length, 4 + longestCellShare * numTaps), 1),
            numTaps));

    const auto energy = wetPower * static_cast<double>(endRow - firstRow) / system.dryEnergy();
    prior = guess.scaled(
        std::min(energy / guess.energy(), origin == GuessOrigin::blind ? 1e6 : maxOverNeighbour),
        1);
    setVariances();
}

double BandRecovery::binHz(size_t bin) const
{
    return static_cast<double>(firstBin + static_cast<ptrdiff_t>(bin)) / pair.frameSeconds;
}

double BandRecovery::tapSeconds(size_t tap) const
{
    return (static_cast<double>(tap) - onsetTap - 0.5) / rate;
}

// Both takes get the same taper, so it cancels. It lets a short response fit the subband.
ComplexSamples BandRecovery::slice(const ComplexSamples& spectrum, double gain,
                                   bool isTapered) const
{
    const auto lowHz = binHz(0), flatLowHz = band.lowHz - crossoverHz(band.lowHz);
    const auto highHz = binHz(numBins), flatHighHz = band.highHz + crossoverHz(band.highHz);
    ComplexSamples bins(numBins);
    for (size_t bin = 0; bin < numBins; ++bin)
    {
        const auto k = firstBin + static_cast<ptrdiff_t>(bin);
        if (std::abs(k) >= std::ssize(spectrum))
            break;
        const auto hz = binHz(bin);
        const auto taper =
            isTapered ? sineRise(hz, lowHz, flatLowHz) * sineRise(-hz, -highHz, -flatHighHz) : 1;
        bins[bin] =
            static_cast<float>(gain * taper) * (k < 0 ? std::conj(spectrum[-k]) : spectrum[k]);
    }
    return bins;
}

ComplexSamples BandRecovery::subbandOf(const ComplexSamples& spectrum, double gain,
                                       bool isTapered) const
{
    ComplexSamples samples(numBins);
    ComplexFft(numBins).inverse(slice(spectrum, gain, isTapered).data(), samples.data());
    return samples;
}

size_t BandRecovery::blockLength() const
{
    return std::max<size_t>(toSamples(outlierBlockSeconds, rate), 24);
}

std::vector<double> BandRecovery::blockPowersOf(const ComplexSamples& samples) const
{
    std::vector<double> powers;
    for (auto start = firstRow; start < endRow; start += blockLength())
        powers.push_back(meanPower(samples, start, std::min(start + blockLength(), endRow)));
    return powers;
}

void BandRecovery::setVariances()
{
    variances.resize(numTaps);
    const auto first = prior.power(0, 1 / rate);
    for (size_t c = 0; c + 1 < cellEdges.size(); ++c)
    {
        const auto from = cellEdges[c], to = cellEdges[c + 1];
        const auto smooth = c > directCell    ? prior.power(tapSeconds(from), tapSeconds(to))
                            : c == directCell ? prior.directEnergy * rate + first / 2
                                              : first * 0.2 * std::pow(0.05, directCell - 1 - c);
        const auto power = cells.empty() ? smooth : cells[c].nearestTo(smooth);

        // A cell that is far above its slopes holds an echo, which may be anywhere in it.
        const auto isSloped = c > directCell && power < 10 * smooth;
        for (auto n = from; n < to; ++n)
            variances[n] = static_cast<float>(
                power / rate *
                (isSloped ? prior.power(tapSeconds(n), tapSeconds(n + 1)) / smooth : 1));
    }
}

void BandRecovery::solveBoth(double varianceFloor, int maxIterations)
{
    const auto least = std::max({varianceFloor * noiseVariance / system.dryEnergy(),
                                 leastVarianceShare * std::ranges::max(variances), 1e-24});
    solvedVariances = variances;
    for (size_t n = 0; n < numTaps; ++n)
    {
        solvedVariances[n] = std::max(variances[n], static_cast<float>(least));

        // The simulated direct sound is a pulse, so what it fills in stays sharp.
        const auto unit = n == onsetTap ? Complex(pair.isInverted ? -1 : 1)
                                        : responseNoise[(n + numBins - onsetTap) % numBins];
        simulatedTruth[n] = std::sqrt(solvedVariances[n]) * unit;
    }
    system.setPrior(solvedVariances, noiseVariance, prior.slopes[0].t60Seconds / 6 * rate);

    simulatedWet = system.predict(simulatedTruth);
    for (auto n = firstRow; n < endRow; ++n)
        simulatedWet[n] +=
            std::sqrt(static_cast<float>(noiseVariance) / system.weights[n]) * backgroundNoise[n];
    if (band.lowHz > lowestHurriedBandHz)
        maxIterations /= 2;
    system.solve(wet, taps, maxIterations);
    system.solve(simulatedWet, simulatedTaps, maxIterations);
}

/** Returns the factor by which the noise was corrected. */
double BandRecovery::updateNoise()
{
    auto residual = system.predict(taps);
    for (auto n = firstRow; n < endRow; ++n)
        residual[n] -= wet[n];

    const auto length = blockLength();
    const auto powers = blockPowersOf(residual);
    double sum = 0;
    const auto limit = outlierOverMedian * median(powers) + leastNoiseShare * wetPower;
    for (auto n = firstRow; n < endRow; ++n)
    {
        const auto power = powers[(n - firstRow) / length];
        system.weights[n] = static_cast<float>(power > limit ? limit / power / 2 : 1);
        sum += system.weights[n] * squaredMagnitude(residual[n]);
    }

    // Each tap that the pair determines absorbs one sample of noise. A solver that has not
    // converged leaves more, and the higher noise then makes its next problem easier.
    double numDetermined = 0;
    for (size_t c = 0; c + 1 < cellEdges.size(); ++c)
    {
        const auto middle = (cellEdges[c] + cellEdges[c + 1] - 1) / 2;
        numDetermined += static_cast<double>(cellEdges[c + 1] - cellEdges[c]) *
                         system.wienerGain(solvedVariances[middle], middle).mean;
    }
    const auto numRows = taperPower * static_cast<double>(endRow - firstRow);
    const auto numFree = std::max(numRows - numDetermined, leastFreeShare * numRows);

    const auto before = noiseVariance;
    noiseVariance = std::max(sum / numFree, leastNoiseShare * wetPower);
    noisePower = std::min(noiseVariance * taperPower, wetPower);
    return noiseVariance / before;
}

// With Wiener gains g and a prior P, the posterior mean has the power g^2 T + g (1 - g) P, where T
// is the truth. Dividing by the mean of g^2 leaves the truth plus a known noise.
void BandRecovery::observeCells(double noiseChange)
{
    cells.clear();
    std::vector<double> corrections;
    for (size_t c = 0; c + 1 < cellEdges.size(); ++c)
    {
        const auto from = cellEdges[c], to = cellEdges[c + 1];
        const auto length = static_cast<double>(to - from);
        const auto variance =
            std::reduce(&solvedVariances[from], solvedVariances.data() + to, 0.0) / length;
        const auto gain = system.wienerGain(variance, (from + to - 1) / 2);
        const auto clarity = gain.meanSquare / gain.mean;
        cells.push_back({tapSeconds(from), tapSeconds(to),
                         rate * meanPower(taps, from, to) / gain.meanSquare,
                         rate * variance * std::max(1 / clarity - 1, 1e-6) * noiseChange,
                         length * gain.mean / clarity});

        // The simulated response's own level varies by chance, and shows as far as it is measured.
        const auto drawn = std::lerp(variance, meanPower(simulatedTruth, from, to), clarity);
        corrections.push_back(meanPower(simulatedTaps, from, to) / (drawn * gain.mean));
    }

    for (size_t c = 0; c < cells.size(); ++c)
    {
        auto sum = formulaWorthTaps, count = formulaWorthTaps;
        for (size_t other = 0; other < cells.size(); ++other)
        {
            const auto distance = std::max(c, other) - std::min(c, other);
            const auto weight = std::min(cells[other].count, 2 * cells[c].count) *
                                std::pow(neighbourCellWeight, distance);
            sum += weight * corrections[other];
            count += weight;
        }
        cells[c].power *= count / sum;
    }
    for (auto& cell : cells)
        cell.count = 1 / (1 / cell.count + square(cellPowerError));
}

// The noise is not quite white, so its level where the dry sound is strong differs from its mean.
// Cells that the response has long left show by how much.
void BandRecovery::calibrateNoise()
{
    auto sum = whiteNoiseWorthTaps, count = whiteNoiseWorthTaps;
    for (const auto& cell : slopeCells())
        if (prior.power(cell.fromSeconds, cell.toSeconds) < emptyCellOverNoise * cell.noise &&
            cell.power < 3 * cell.noise)
        {
            sum += cell.count * cell.power / cell.noise;
            count += cell.count;
        }
    for (auto& cell : cells)
        cell.noise *= sum / count;
}

// The cell after the direct sound's holds its skirt.
std::span<const ObservedCell> BandRecovery::slopeCells() const
{
    return std::span(cells).subspan(directCell + 2);
}

bool BandRecovery::refine()
{
    const auto before = prior;
    solveBoth(searchFloorOverNoise, numRefiningSteps);
    const auto noiseChange = updateNoise();
    observeCells(noiseChange);
    calibrateNoise();
    prior.slopes = fitPriorSlopes(slopeCells(), prior, guess, guessSpread);
    const auto& direct = cells[directCell];
    prior.directEnergy = std::max(direct.power - direct.noise, 0.0) / rate;
    setVariances();
    return std::abs(std::log(noiseChange)) < settledNoise &&
           std::abs(std::log(prior.decaySeconds() / before.decaySeconds())) < settledDecay &&
           std::abs(std::log(prior.energy() / before.energy())) < settledEnergy;
}

bool BandRecovery::isExcited() const
{
    double count = 0;
    for (const auto& cell : slopeCells())
    {
        const auto power = prior.power(cell.fromSeconds, cell.toSeconds);
        count += cell.count * square(power / (power + cell.noise));
    }
    return count > minDeterminedTaps;
}

void BandRecovery::fallBackOnGuess()
{
    // A response with more energy than this would have shown.
    const auto decayTaps = guess.slopes[0].t60Seconds / sixtyDecibels * rate + 1;
    const auto hidden =
        4 * noiseVariance / system.dryEnergy() * std::sqrt(minDeterminedTaps * decayTaps);
    const auto measured = prior;
    prior = guess.scaled(std::min(1.0, (hidden + 2 * measured.energy()) / guess.energy()), 1);
    setVariances();
}

void BandRecovery::addResponseTo(ComplexSamples& spectrum)
{
    solveBoth(0, numFinalSteps);
    auto drawn = taps;
    for (size_t n = 0; n < numTaps; ++n)
        drawn[n] += simulatedTruth[n] - simulatedTaps[n];

    const auto bins = system.transferFunction(drawn);
    const auto above = [](double hz, double edgeHz)
    { return square(sineRise(hz, edgeHz - crossoverHz(edgeHz), edgeHz + crossoverHz(edgeHz))); };
    for (size_t bin = 0; bin < numBins; ++bin)
        if (const auto k = firstBin + static_cast<ptrdiff_t>(bin);
            k >= 0 && k < std::ssize(spectrum))
            spectrum[k] += bins[bin] * static_cast<float>(above(binHz(bin), band.lowHz) -
                                                          above(binHz(bin), band.highHz));
}

std::array<double, 2> BandRecovery::driftEvidence() const
{
    ComplexSamples derivative(numBins);
    for (size_t bin = 0; bin < numBins; ++bin)
        derivative[bin] = {0, static_cast<float>(twoPi * binHz(bin))};
    const auto predicted = system.predict(taps), slope = system.predict(taps, derivative);

    // A constant delay is part of the response, so time counts from the sound's centre.
    double total = 1e-300, moment = 0;
    for (auto n = firstRow; n < endRow; ++n)
    {
        total += system.weights[n] * squaredMagnitude(slope[n]);
        moment += system.weights[n] * squaredMagnitude(slope[n]) * static_cast<double>(n);
    }
    std::array<double, 2> sums{};
    for (auto n = firstRow; n < endRow; ++n)
    {
        const auto change =
            slope[n] * static_cast<float>((moment / total - static_cast<double>(n)) / rate);
        const auto weight = 2 * system.weights[n] / noiseVariance;
        sums[0] += weight * multiply(wet[n] - predicted[n], std::conj(change)).real();
        sums[1] += weight * squaredMagnitude(change);
    }
    return sums;
}
} // namespace tailfit
