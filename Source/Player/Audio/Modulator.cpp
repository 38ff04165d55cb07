#include "Player/Audio/Modulator.h"

namespace tailfit
{
namespace
{
struct MovedSegment
{
    /** Its age at its start, and the amplitude of its delay's sweep at full depth. */
    double startSeconds, sweepSeconds;

    /** Its rate against the control's. They are in no simple ratio, so the sum never repeats. */
    double rateFactor;
};

/** The first starts after the 50 ms that count as early sound. Its sweep turns a partial at 500 Hz
    by half a cycle either way, which short rooms need in order to move at all. Each further segment
    costs about 15% of the whole effect's time, and wider sweeps leave dips at the joins. */
constexpr std::array<MovedSegment, Modulator::numMovedSegments> movedSegments{
    {{0.05, 0.0011, 1}, {0.3, 0.0026, 0.83}}};

/** Neighbours that have moved apart lose up to 3 dB in the middle of their crossfade, so it is
    short. A shorter one would be heard as a click in a dark tail. */
constexpr double segmentFadeSeconds = 0.01;

/** Ages count from the first sample within 40 dB of the peak, since a response may hold a delay. */
constexpr float onsetGain = 0.01f;

/** A sweep is two sines, so that it has no plain period. This is the share of the slower one. */
constexpr double slowSineShare = 0.3, slowSineRatio = std::numbers::phi - 1;

/** Above this rate the sweeps narrow, so that the change of pitch levels off. */
constexpr double narrowingRateHz = 1;

/** The time constant of the depth. A change of depth bends the pitch, by up to 18 cents with it. */
constexpr double depthGlideSeconds = 0.5;
} // namespace

Segments modulatedSegments(const Signal& response)
{
    float peak = 0;
    for (const auto& channel : response.channels)
        peak = std::max(peak, peakOf(channel.data(), channel.size()));

    auto onset = response.numSamples();
    for (const auto& channel : response.channels)
        for (size_t n = 0; n < onset; ++n)
            if (std::abs(channel[n]) > onsetGain * peak)
                onset = n;

    Segments segments{{}, toSamples(segmentFadeSeconds, response.sampleRate)};
    for (const auto& segment : movedSegments)
        segments.joins.push_back(onset + toSamples(segment.startSeconds, response.sampleRate));
    return segments;
}

Modulator::Modulator(double sampleRate, size_t sendCount)
    : rate(sampleRate),
      glide(1 - std::exp(-static_cast<double>(tickSamples) / (depthGlideSeconds * sampleRate))),
      numSends(sendCount),
      pastSamples(toSamples(2 * movedSegments.back().sweepSeconds, sampleRate) + 2 * shortestDelay),
      movedGain(toSamples(rampSeconds, sampleRate)),
      lines(numSends, {std::vector<float>(pastSamples + tickSamples),
                       std::vector<float>(pastSamples + tickSamples)}),
      moved(numMovedSegments * numSends), inputs((numMovedSegments + 1) * numSends)
{
    // The central difference of the highest order, which is exact for polynomials.
    double weight = -1;
    for (size_t k = 1; k <= slopeTaps; ++k)
    {
        weight *= -static_cast<double>(slopeTaps + 1 - k) / static_cast<double>(slopeTaps + k);
        slopeWeights[k - 1] = static_cast<float>(weight / static_cast<double>(k));
    }
}

void Modulator::set(const Controls& controls)
{
    rateHz = controls[Control::modulationRate];
    wantedDepth = controls[Control::modulation] / std::hypot(1.0, rateHz / narrowingRateHz);
    movedGain.moveTo(controls.isOn(Control::modulation) ? 1 : 0);
}

void Modulator::reset()
{
    for (auto& line : lines)
    {
        std::ranges::fill(line.samples, 0.0f);
        std::ranges::fill(line.slopes, 0.0f);
    }

    // Every sweep starts from no delay.
    sweeps = {};
    depth = wantedDepth;
    movedGain.jumpToTarget();
}

double Modulator::lagSeconds() const
{
    return movedGain.isSteadyAt(0) ? 0 : static_cast<double>(pastSamples) / rate;
}

void Modulator::advanceSweeps()
{
    depth += glide * (wantedDepth - depth);
    for (size_t s = 0; s < sweeps.size(); ++s)
    {
        auto& [cycles, delay, nextDelay] = sweeps[s];
        const auto step = movedSegments[s].rateFactor * rateHz * tickSamples / rate;
        cycles[0] += step;
        cycles[1] += step * slowSineRatio;
        for (auto& phase : cycles)
            phase -= phase >= 1 ? 1 : 0;

        const auto position = 1 - (1 - slowSineShare) * std::cos(twoPi * cycles[0]) -
                              slowSineShare * std::cos(twoPi * cycles[1]);
        delay = nextDelay;
        nextDelay = static_cast<float>(depth * movedSegments[s].sweepSeconds * rate *
                                       std::max(position, 0.0));
    }
}

void Modulator::tick()
{
    intoTick = 0;
    if (movedGain.isSteadyAt(0))
    {
        depth = 0;
        sweeps = {};
    }
    else
        advanceSweeps();

    // While it is off, the last tick is enough for a sweep that starts from no delay.
    const auto numKept = static_cast<ptrdiff_t>(
        movedGain.isSteadyAt(0) ? std::min(pastSamples, tickSamples) : pastSamples);
    for (auto& line : lines)
        for (auto* values : {&line.samples, &line.slopes})
            std::copy(values->end() - numKept, values->end(),
                      values->end() - numKept - tickSamples);
}

void Modulator::updateSlopes(Line& line, size_t count) const
{
    const auto first = pastSamples + intoTick - slopeTaps;
    audioOps().differentiate(&line.samples[first], slopeWeights, &line.slopes[first], count);
}

/** Cubic Hermite interpolation. With accurate slopes it keeps the treble, and all segments share
    the work on them. */
void Modulator::readDelayed(size_t segment, size_t count)
{
    const auto start = sweeps[segment].delay;
    const auto step = (sweeps[segment].nextDelay - start) / tickSamples;
    const auto delayAt = [&](int n) { return start + step * static_cast<float>(n); };

    // A run has one whole number of samples of delay, so that its loop reads consecutive samples.
    const auto chunkStart = static_cast<int>(intoTick), end = static_cast<int>(intoTick + count);
    for (auto first = chunkStart; first < end;)
    {
        const auto whole = static_cast<int>(delayAt(first));
        auto runEnd = end;
        if (static_cast<int>(delayAt(end - 1)) != whole)
            for (auto inside = first; runEnd - inside > 1;)
            {
                const auto middle = (inside + runEnd) / 2;
                (static_cast<int>(delayAt(middle)) == whole ? inside : runEnd) = middle;
            }

        std::array<float, tickSamples> fractions;
        for (auto n = first; n < runEnd; ++n)
            fractions[static_cast<size_t>(n - first)] = delayAt(n) - static_cast<float>(whole);

        const auto offset =
            pastSamples - shortestDelay + static_cast<size_t>(first) - static_cast<size_t>(whole);
        for (size_t c = 0; c < numSends; ++c)
            audioOps().interpolate(&lines[c].samples[offset], &lines[c].slopes[offset],
                                   fractions.data(),
                                   moved[segment * numSends + c] + (first - chunkStart),
                                   static_cast<size_t>(runEnd - first));
        first = runEnd;
    }
}

const float* const* Modulator::process(const AudioBlock& sends, size_t count)
{
    const auto isOff = movedGain.isSteadyAt(0);
    for (size_t first = 0; first < inputs.size(); first += numSends)
        for (size_t c = 0; c < numSends; ++c)
            inputs[first + c] = isOff || first == 0 ? sends[c] : moved[first + c - numSends];

    for (size_t c = 0; c < numSends; ++c)
        std::copy_n(sends[c], count, &lines[c].samples[pastSamples + intoTick]);
    if (!isOff)
    {
        for (auto& line : lines)
            updateSlopes(line, count);
        for (size_t s = 0; s < numMovedSegments; ++s)
            readDelayed(s, count);
    }

    if (!isOff && !movedGain.isSteadyAt(1))
    {
        const auto* gains = movedGain.advance(count);
        for (size_t i = 0; i < numMovedSegments * numSends; ++i)
            for (size_t n = 0; n < count; ++n)
                moved[i][n] = std::lerp(sends[i % numSends][n], moved[i][n], gains[n]);
    }
    intoTick += count;
    return inputs.data();
}
} // namespace tailfit
