#include "Player/Audio/Ducker.h"

namespace tailfit
{
namespace
{
/** The input peak levels at which ducking starts and at which it reaches its full depth. With lower
    levels, background noise ducks the reverb. With higher ones, quiet passages do not. */
constexpr double duckStartDb = -54, duckFullDb = -30;

/** Shorter times make the gain follow the waveform of low notes. Longer ones let the reverb cover
    an attack, or hold it down into the pause. */
constexpr double peakFallSeconds = 0.03, attackSeconds = 0.01, releaseSeconds = 0.12;

/** A release ends when the gain reduction is below this inaudible amount. */
constexpr double negligibleReductionDb = 1e-3;

double decayPerTick(double timeConstantSeconds, double sampleRate)
{
    return std::exp(-static_cast<double>(tickSamples) / (timeConstantSeconds * sampleRate));
}
} // namespace

Ducker::Ducker(double sampleRate)
    : peakFall(decayPerTick(peakFallSeconds, sampleRate)),
      attack(1 - decayPerTick(attackSeconds, sampleRate)),
      release(1 - decayPerTick(releaseSeconds, sampleRate))
{
    reset();
}

void Ducker::reset()
{
    heldPeak = reductionDb = 0;
    tickPeak = 0;
    gain.moveTo(1);
    gain.jumpToTarget();
}

void Ducker::tick()
{
    heldPeak = std::max<double>(tickPeak, heldPeak * peakFall);
    tickPeak = 0;
    if (depthDb == 0 && reductionDb == 0)
        return;

    const auto share = (gainToDb(heldPeak) - duckStartDb) / (duckFullDb - duckStartDb);
    const auto wantedDb = depthDb * std::clamp(share, 0.0, 1.0);
    reductionDb += (wantedDb - reductionDb) * (wantedDb > reductionDb ? attack : release);
    if (wantedDb == 0 && reductionDb < negligibleReductionDb)
        reductionDb = 0;
    gain.moveTo(static_cast<float>(dbToGain(-reductionDb)));
}
} // namespace tailfit
