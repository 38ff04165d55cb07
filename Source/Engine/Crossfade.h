#pragma once

#include "Engine/KernelExchange.h"

namespace tailfit::engine
{
/** The course of one change of kernel. The history is restored, the new voice catches up with past
    input, and the two voices are crossfaded. A tail that lags takes the last two steps after the
    rest. Real-time. */
class Crossfade
{
public:
    explicit Crossfade(double rate) : sampleRate(rate) {}

    /** The outgoing voice may be null. The history has just been resized for the change. */
    void begin(Voice* from, KernelChange& to, const InputHistory& history, Time oldestHeld);

    /** Call this at the start of every tick, the first too. */
    void tick(const InputHistory& history);

    /** Speeds up the fade so that, once started, it ends within this time. */
    void shorten(double seconds);

    bool isFinished() const { return parts.back().position >= 1; }

private:
    struct Part
    {
        Time catchUpStart = 0, fadeStart = 0;
        double position = 0;
    };

    /** The change in position for each tick of a fade of this length. */
    double stepFor(double seconds) const;

    double sampleRate, step = 0;
    Voice* outgoing = nullptr;
    KernelChange* incoming = nullptr;

    /** One for each of the change's sections. */
    std::array<Part, 2> parts;
};
} // namespace tailfit::engine
