#include "Reverb/Audio/Ducker.h"

namespace tailfit
{
namespace
{
/** The input's peak level at which ducking starts, and at which it has its full depth. */
constexpr double duckStartDb = -54, duckFullDb = -30;

double decayPerTick(double timeConstantSeconds, double sampleRate)
{
    return std::exp(-static_cast<double>(tickSamples) / (timeConstantSeconds * sampleRate));
}
} // namespace

Ducker::Ducker(double sampleRate)
    : peakFall(decayPerTick(0.03, sampleRate)), attack(1 - decayPerTick(0.01, sampleRate)),
      release(1 - decayPerTick(0.12, sampleRate))
{
    reset();
}

void Ducker::reset()
{
    heldPeak = reductionDb = 0;
    tickPeak = 0;
    gain.moveTo(1);
    gain.arrive();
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
    if (wantedDb == 0 && reductionDb < 1e-3)
        reductionDb = 0;
    gain.moveTo(static_cast<float>(dbToGain(-reductionDb)));
}
} // namespace tailfit
