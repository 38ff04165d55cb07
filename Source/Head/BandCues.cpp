#include "Head/BandCues.h"

#include "Dsp/Maths.h"

#include <algorithm>
#include <complex>
#include <utility>

namespace tailfit
{
namespace
{
/** Errors within these are left, so a head that was already equalised stays as it is. They are
    about half of the least that is heard for a source at the side. */
constexpr double allowedLevelErrorDb = 0.6, allowedDelayErrorSeconds = 20e-6;

/** KEMAR needs up to these. A head that needs more is better left with its true cues. */
constexpr double mostLevelTrimDb = 4, mostDelayTrimSeconds = 100e-6;

constexpr double lowestLevelOctaveHz = 500;
constexpr int numLevelOctaves = 5;

/** The delay is that of sound below the first frequency, by Butterworth filters of the fourth order
    that run once or twice. It is trimmed around the second, which spares the range below 675 Hz,
    where the ear weighs delay most. */
constexpr double delayCutoffHz = 1500, delayTrimHz = 1350;

/** The delay is sought in steps of this size on each side, and then refined. */
constexpr double roughDelayStepSeconds = 100e-6;
constexpr int numRoughDelaySteps = 11, numDelayNewtonSteps = 3;

constexpr int numCueRounds = 3;
} // namespace

double octaveFilterPower(double hzOverCentreHz)
{
    const auto offset = square(hzOverCentreHz - 1 / hzOverCentreHz);
    return 1 / (1 + 8 * offset * offset * offset);
}

double octaveTrimShare(double hzOverCentreHz)
{
    return std::max(1 - std::abs(std::log2(hzOverCentreHz)), 0.0);
}

OctaveCoherences diffuseCoherences(std::span<const EarSpectra> pairs,
                                   std::span<const double> shares, double binHz)
{
    const auto highestHz = std::ldexp(3 * lowestCoherenceOctaveHz, numCoherenceOctaves - 1);
    std::vector<std::array<double, 3>> bins(
        std::min(toSamples(highestHz, 1 / binHz), pairs.front().front().size()));
    for (size_t d = 0; d < pairs.size(); ++d)
        for (size_t k = 0; k < bins.size(); ++k)
        {
            const auto left = pairs[d][0][k], right = pairs[d][1][k];
            bins[k][0] += shares[d] * squaredMagnitude(left);
            bins[k][1] += shares[d] * squaredMagnitude(right);
            bins[k][2] += shares[d] * multiply(left, std::conj(right)).real();
        }

    OctaveCoherences coherences{};
    for (size_t octave = 0; octave < coherences.size(); ++octave)
    {
        const auto centreBin =
            std::ldexp(lowestCoherenceOctaveHz / binHz, static_cast<int>(octave));
        std::array sums{1e-60, 1e-60, 0.0};
        for (size_t k = 1; k < bins.size(); ++k)
            for (size_t i = 0; i < sums.size(); ++i)
                sums[i] += octaveFilterPower(static_cast<double>(k) / centreBin) * bins[k][i];
        coherences[octave] = static_cast<float>(sums[2] / std::sqrt(sums[0] * sums[1]));
    }
    return coherences;
}

BandCues::BandCues(size_t numBins, double binHzToUse) : binHz(binHzToUse)
{
    const auto bandOf = [&](double lowHz, double highHz, double trimHz, const auto& weightAt)
    {
        Band band{std::max<size_t>(toSamples(lowHz, 1 / binHz), 1), {}, {}};
        for (auto k = band.firstBin; k < std::min(toSamples(highHz, 1 / binHz), numBins); ++k)
        {
            const auto hz = static_cast<double>(k) * binHz;
            band.weights.push_back(static_cast<float>(weightAt(hz)));
            band.shares.push_back(static_cast<float>(octaveTrimShare(hz / trimHz)));
        }
        return band;
    };

    for (int octave = 0; octave < numLevelOctaves; ++octave)
        if (const auto centreHz = std::ldexp(lowestLevelOctaveHz, octave);
            centreHz < static_cast<double>(numBins) * binHz)
            octaves.push_back(bandOf(centreHz / 3, centreHz * 3, centreHz,
                                     [&](double hz) { return octaveFilterPower(hz / centreHz); }));
    for (size_t i = 0; i < lowPasses.size(); ++i)
        lowPasses[i] =
            bandOf(0, 3 * delayCutoffHz, delayTrimHz,
                   [&](double hz)
                   { return std::pow(1 + std::pow(hz / delayCutoffHz, 8), i == 0 ? -1 : -2); });
}

double BandCues::roughDelaySeconds(const EarSpectra& ears) const
{
    const auto& band = lowPasses.back();
    std::array<float, 2 * numRoughDelaySteps + 1> correlation{};
    for (size_t i = 0; i < band.weights.size(); ++i)
    {
        const auto k = band.firstBin + i;
        const auto radians = twoPi * binHz * static_cast<double>(k) * roughDelayStepSeconds;
        const auto step = std::polar(1.0f, static_cast<float>(radians));
        auto later = band.weights[i] * multiply(std::conj(ears[0][k]), ears[1][k]), earlier = later;
        correlation[numRoughDelaySteps] += later.real();
        for (size_t lag = 1; lag <= numRoughDelaySteps; ++lag)
        {
            later = multiply(later, step);
            earlier = multiply(earlier, std::conj(step));
            correlation[numRoughDelaySteps + lag] += later.real();
            correlation[numRoughDelaySteps - lag] += earlier.real();
        }
    }
    const auto peak = std::ranges::max_element(correlation) - correlation.begin();
    return roughDelayStepSeconds * static_cast<double>(peak - numRoughDelaySteps);
}

BandCues::Delay BandCues::delayNear(const EarSpectra& ears, const Band& band, double seconds) const
{
    // Away from the peak the curvature is too small for a safe step.
    constexpr double leastCurvatureShare = 0.3;
    double sensitivity = 1;
    for (int step = 0; step < numDelayNewtonSteps; ++step)
    {
        const Complex turnStep(std::polar(1.0, twoPi * binHz * seconds));
        auto turn = turnStep;
        double slope = 0, curvature = 0, whole = 1e-60, trimmed = 1e-60;
        for (size_t i = 0; i < band.weights.size(); ++i, turn = multiply(turn, turnStep))
        {
            const auto k = band.firstBin + i;
            const auto product = multiply(multiply(std::conj(ears[0][k]), ears[1][k]), turn);
            const auto radians = twoPi * binHz * static_cast<double>(k);
            const auto weight = band.weights[i] * radians;
            const auto size =
                weight * radians * (std::abs(product.real()) + std::abs(product.imag()));
            slope -= weight * product.imag();
            curvature += weight * radians * product.real();
            whole += size;
            trimmed += size * band.shares[i];
        }
        seconds += slope / std::max(curvature, leastCurvatureShare * whole);
        sensitivity = trimmed / whole;
    }
    return {seconds, sensitivity};
}

void BandCues::restoreLevels(EarSpectra& equalised, const EarSpectra& measured, size_t farEar) const
{
    const auto farDb = [&](const EarSpectra& ears, const Band& band)
    {
        std::array powers{1e-60, 1e-60};
        for (size_t ear = 0; ear < 2; ++ear)
            for (size_t i = 0; i < band.weights.size(); ++i)
                powers[ear] += band.weights[i] * squaredMagnitude(ears[ear][band.firstBin + i]);
        return powerToDb(powers[farEar] / powers[1 - farEar]);
    };

    std::vector<double> wantedDb, trimsDb(octaves.size());
    wantedDb.reserve(octaves.size());
    for (const auto& band : octaves)
        wantedDb.push_back(farDb(measured, band));

    auto hasChanged = true;
    for (int round = 0; round < numCueRounds && std::exchange(hasChanged, false); ++round)
        for (size_t o = 0; o < octaves.size(); ++o)
        {
            const auto& band = octaves[o];
            const auto errorDb = wantedDb[o] - farDb(equalised, band);
            if (std::abs(errorDb) <= allowedLevelErrorDb)
                continue;

            const auto stepDb =
                std::clamp(errorDb - std::copysign(allowedLevelErrorDb, errorDb),
                           -mostLevelTrimDb - trimsDb[o], mostLevelTrimDb - trimsDb[o]);
            trimsDb[o] += stepDb;
            hasChanged = true;
            const auto change = static_cast<float>(dbToGain(stepDb) - 1);
            for (size_t i = 0; i < band.shares.size(); ++i)
                equalised[farEar][band.firstBin + i] *= 1 + change * band.shares[i];
        }
}

void BandCues::restore(EarSpectra& equalised, const EarSpectra& measured) const
{
    const auto delaySeconds = roughDelaySeconds(measured);
    const size_t farEar = delaySeconds > 0 ? 1 : 0;
    restoreLevels(equalised, measured, farEar);

    const std::array wantedSeconds{delayNear(measured, lowPasses[0], delaySeconds).seconds,
                                   delayNear(measured, lowPasses[1], delaySeconds).seconds};
    double trimSeconds = 0;
    auto hasChanged = true;
    for (int round = 0; round < numCueRounds && std::exchange(hasChanged, false); ++round)
        for (size_t b = 0; b < lowPasses.size(); ++b)
        {
            const auto& band = lowPasses[b];
            const auto found = delayNear(equalised, band, wantedSeconds[b]);
            const auto error = wantedSeconds[b] - found.seconds;
            if (!(std::abs(error) > allowedDelayErrorSeconds))
                continue;

            const auto step = std::clamp(
                (error - std::copysign(allowedDelayErrorSeconds, error)) / found.sensitivity,
                -mostDelayTrimSeconds - trimSeconds, mostDelayTrimSeconds - trimSeconds);
            trimSeconds += step;
            hasChanged = true;
            const auto radiansPerBin =
                static_cast<float>((farEar == 1 ? -step : step) * twoPi * binHz);
            for (size_t i = 0; i < band.shares.size(); ++i)
                if (const auto k = band.firstBin + i; band.shares[i] > 0)
                    equalised[farEar][k] *=
                        std::polar(1.0f, radiansPerBin * band.shares[i] * static_cast<float>(k));
        }
}
} // namespace tailfit
