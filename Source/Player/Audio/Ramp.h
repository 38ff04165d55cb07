#pragma once

#include "Dsp/Maths.h"
#include "Player/Audio/AudioBlock.h"

#include <functional>

namespace tailfit
{
/** The smoothing time of gains. A shorter one clicks, and a longer one lags behind the control. */
inline constexpr double rampSeconds = 0.02;

/** A gain that moves to each new target in a straight line, and lands on it exactly. */
class Ramp
{
public:
    explicit Ramp(size_t rampSamples) : length(std::max<size_t>(rampSamples, 1)) {}

    void moveTo(float value)
    {
        if (value == target)
            return;
        step = (value - valueAt(samplesLeft)) / static_cast<float>(length);
        target = value;
        samplesLeft = length;
    }

    /** Jumps to the target. */
    void jumpToTarget() { samplesLeft = 0; }

    /** Jumps to 0, and moves from there to the target. */
    void restartFromZero()
    {
        step = target / static_cast<float>(length);
        samplesLeft = length;
    }

    bool isSteadyAt(float value) const { return samplesLeft == 0 && target == value; }

    /** Returns the gains for the next chunk. They are valid until the next call. */
    const float* advance(size_t count)
    {
        const auto moving = std::min(count, samplesLeft);
        for (size_t n = 0; n < moving; ++n)
            gains[n] = valueAt(--samplesLeft);
        std::fill_n(gains.data() + moving, count - moving, target);
        return gains.data();
    }

    /** Multiplies the next chunk by the gain. */
    void applyTo(const AudioBlock& chunk, size_t numChannels, size_t count)
    {
        if (isSteadyAt(1))
            return;
        const auto* moving = samplesLeft > 0 ? advance(count) : nullptr;
        for (size_t c = 0; c < numChannels; ++c)
            if (moving != nullptr)
                std::transform(chunk[c], chunk[c] + count, moving, chunk[c], std::multiplies<>());
            else
                audioOps().scale(chunk[c], target, chunk[c], count);
    }

private:
    float valueAt(size_t left) const { return target - step * static_cast<float>(left); }

    size_t length, samplesLeft = 0;
    float target = 0, step = 0;
    std::array<float, tickSamples> gains{};
};
} // namespace tailfit
