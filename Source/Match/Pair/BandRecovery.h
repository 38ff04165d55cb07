#pragma once

#include "Match/Pair/DecayPrior.h"
#include "Match/Pair/SubbandSystem.h"

namespace tailfit
{
/** A response is solved from this long before its first clear arrival, in case it builds up slowly.
 */
inline constexpr double recoveredLeadSeconds = 0.12;

/** The spectra of two takes in one frame, aligned so that the response starts at time 0. */
struct PairSpectra
{
    double frameSeconds = 0, responseSeconds = 0;

    /** The part of the frame in which the wet take is known. */
    double fromSeconds = 0, toSeconds = 0;
    bool isInverted = false;
    ComplexSamples wet, dry;

    /** Two white noises with a mean squared magnitude of 1. Neighbouring bands draw on the same, so
        that they agree where they overlap. */
    ComplexSamples responseNoise, backgroundNoise;
};

/** A band crosses over to its neighbours around its edges. */
struct RecoveryBand
{
    double lowHz = 0, highHz = 0;
};

/** Recovers one band of the response between two takes. The posterior mean under a decaying prior
    is too quiet wherever the pair gives little information, which would shorten the decay. So the
    same solver also runs on a simulated pair with a known response. Comparing the two runs corrects
    the prior. What the solver lost of the simulated response is finally added to the real one,
    which makes it a draw from the posterior. */
class BandRecovery
{
public:
    /** A neighbouring band is a closer guess than the blind estimate, and gives the level too. */
    enum class GuessOrigin
    {
        blind,
        neighbour
    };

    BandRecovery(const PairSpectra& spectra, RecoveryBand bandToRecover,
                 const DecayPrior& firstGuess, GuessOrigin origin);

    /** Solves once, and updates the noise, the weights and the prior. Returns true if they have
        settled. */
    bool refine();

    /** True if the pair determines the band's decay. */
    bool isExcited() const;

    /** Makes the guess the prior again, as far as the pair allows its level. */
    void fallBackOnGuess();

    /** Solves a last time, and adds the band to the spectrum of a response. */
    void addResponseTo(ComplexSamples& spectrum);

    /** A clock drift that is left in the pair is the first sum over the second, which is also the
        reciprocal of its variance. */
    std::array<double, 2> driftEvidence() const;

    DecayPrior prior;

    /** The power of the wet band, and of its part that the dry take does not explain. */
    double wetPower = 0, noisePower = 0;

private:
    ComplexSamples slice(const ComplexSamples& spectrum, double gain, bool isTapered) const;
    ComplexSamples subbandOf(const ComplexSamples& spectrum, double gain, bool isTapered) const;
    double binHz(size_t bin) const;
    double tapSeconds(size_t tap) const;
    size_t blockLength() const;
    std::vector<double> blockPowersOf(const ComplexSamples& samples) const;
    void solveBoth(double varianceFloor, int maxIterations);
    double updateNoise();
    void observeCells(double noiseChange);
    void calibrateNoise();
    void setVariances();
    std::span<const ObservedCell> slopeCells() const;

    const PairSpectra& pair;
    RecoveryBand band;
    DecayPrior guess;
    double guessSpread;
    ptrdiff_t firstBin;
    size_t numBins, onsetTap, numTaps, firstRow, endRow;
    double rate, noiseVariance = 0, taperPower = 0;
    SubbandSystem system;
    ComplexSamples wet, responseNoise, backgroundNoise, taps, simulatedWet, simulatedTruth,
        simulatedTaps;
    std::vector<float> variances, solvedVariances;
    std::vector<size_t> cellEdges;
    size_t directCell = 0;
    std::vector<ObservedCell> cells;
};
} // namespace tailfit
