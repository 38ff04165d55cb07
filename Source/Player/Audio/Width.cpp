#include "Player/Audio/Width.h"

namespace tailfit
{
namespace
{
/** Limits the make-up gain to 6 dB when narrowing removes most of the energy. */
constexpr double lowestCompensatedPower = 0.25;

/** The cutoff stops gliding when it is this close to its target. */
constexpr double negligibleOctaves = 1e-3;
} // namespace

Width::Width(double sampleRate)
    : rate(sampleRate),
      glide(1 - std::exp(-static_cast<double>(tickSamples) / (rampSeconds * sampleRate))),
      midGain(toSamples(rampSeconds, sampleRate)), sideGain(midGain), bassCut(midGain)
{
    set({}, uncorrelatedSideFraction);
    reset();
}

void Width::set(const Controls& controls, double sideFraction)
{
    const double width = controls[Control::width];
    const auto makeUp =
        1 / std::sqrt(std::max(1 + (square(width) - 1) * sideFraction, lowestCompensatedPower));
    midGain.moveTo(static_cast<float>(makeUp));
    sideGain.moveTo(static_cast<float>(makeUp * width));
    bassCut.moveTo(controls.isOn(Control::monoBass) ? 1 : 0);
    wantedHz = controls[Control::monoBass];
}

void Width::reset()
{
    for (auto* ramp : {&midGain, &sideGain, &bassCut})
        ramp->jumpToTarget();
    cutoffHz = wantedHz;
    warpedCutoff = std::tan(pi * cutoffHz / rate);
    for (auto& filter : filters)
        filter.band = filter.low = 0;
}

void Width::tick()
{
    if (cutoffHz == wantedHz)
        return;

    const auto octaves = std::log2(wantedHz / cutoffHz);
    cutoffHz =
        std::abs(octaves) < negligibleOctaves ? wantedHz : cutoffHz * std::exp2(glide * octaves);
    warpedCutoff = std::tan(pi * cutoffHz / rate);
}

float Width::highPassed(float side)
{
    double x = side;
    for (auto& filter : filters)
    {
        const auto feedback = filter.damping + warpedCutoff;
        x = (x - feedback * filter.band - filter.low) * (1 / (1 + warpedCutoff * feedback));
        const auto band = filter.band + warpedCutoff * x;
        filter.band = band + warpedCutoff * x;
        filter.low += 2 * warpedCutoff * band;
    }
    return static_cast<float>(x);
}

void Width::process(float* left, float* right, size_t count)
{
    const auto keepsBass = bassCut.isSteadyAt(0);
    if (keepsBass)
        for (auto& filter : filters)
            filter.band = filter.low = 0;
    if (keepsBass && midGain.isSteadyAt(1) && sideGain.isSteadyAt(1))
        return;

    const auto* midGains = midGain.advance(count);
    const auto* sideGains = sideGain.advance(count);
    const auto* cuts = bassCut.advance(count);
    for (size_t n = 0; n < count; ++n)
    {
        const auto mid = 0.5f * (left[n] + right[n]) * midGains[n];
        auto side = 0.5f * (left[n] - right[n]);
        if (!keepsBass)
            side += cuts[n] * (highPassed(side) - side);
        left[n] = mid + side * sideGains[n];
        right[n] = mid - side * sideGains[n];
    }
}
} // namespace tailfit
