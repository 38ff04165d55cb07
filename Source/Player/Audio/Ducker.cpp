#include "Player/Audio/Ducker.h"

#include <utility>

namespace tailfit
{
namespace
{
/** The input peak levels at which ducking starts and at which it reaches its full depth. With lower
    levels, background noise ducks the reverb. With higher ones, quiet passages do not. */
constexpr double duckStartDb = -54, duckFullDb = -30;

/** Shorter times make the gain follow the waveform of low notes. Longer ones let the reverb cover
    an attack. */
constexpr double peakFallSeconds = 0.03, attackSeconds = 0.01;

/** A release ends when the gain reduction is below this inaudible amount. */
constexpr double negligibleReductionDb = 1e-3;

double decayPerTick(double timeConstantSeconds, double sampleRate)
{
    return std::exp(-static_cast<double>(tickSamples) / (timeConstantSeconds * sampleRate));
}
} // namespace

Ducker::Ducker(double sampleRate)
    : rate(sampleRate), peakFall(decayPerTick(peakFallSeconds, sampleRate)),
      attack(1 - decayPerTick(attackSeconds, sampleRate))
{
    reset();
}

void Ducker::set(const Controls& controls, bool hasSidechain)
{
    depthDb = controls[Control::duck];
    followsSidechain = hasSidechain && controls[Control::duckSource] == ducksBySidechain;
    if (std::exchange(releaseMs, controls[Control::duckRelease]) != controls[Control::duckRelease])
        release = 1 - decayPerTick(releaseMs / 1000.0, rate);
}

void Ducker::reset()
{
    heldPeak = reducedDb = 0;
    inputPeak = sidechainPeak = 0;
    gain.moveTo(1);
    gain.jumpToTarget();
}

void Ducker::tick()
{
    heldPeak = std::max<double>(followsSidechain ? sidechainPeak : inputPeak, heldPeak * peakFall);
    inputPeak = sidechainPeak = 0;
    if (depthDb == 0 && reducedDb == 0)
        return;

    const auto share = (gainToDb(heldPeak) - duckStartDb) / (duckFullDb - duckStartDb);
    const auto wantedDb = depthDb * std::clamp(share, 0.0, 1.0);
    reducedDb += (wantedDb - reducedDb) * (wantedDb > reducedDb ? attack : release);
    if (wantedDb == 0 && reducedDb < negligibleReductionDb)
        reducedDb = 0;
    gain.moveTo(static_cast<float>(dbToGain(-reducedDb)));
}
} // namespace tailfit
