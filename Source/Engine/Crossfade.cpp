#include "Engine/Crossfade.h"

#include <algorithm>

namespace tailfit::engine
{
namespace
{
/** Catching up takes a fraction of real time, by the cost model. It is the least that keeps the
    delay within the longest time, and no more than mostLoad. */
struct Pace
{
    double leastLoad, longestSeconds;

    double loadFor(double nanoseconds) const
    {
        constexpr double mostLoad = 0.2;
        return std::clamp(1e-9 * nanoseconds / longestSeconds, leastLoad, mostLoad);
    }
};

/** Chosen with the benchmark of a dragged control. A lagging tail of 3 s then has about one row of
    products in each callback of 64 samples, and a longer lag does not shorten the slowest calls. */
constexpr std::array<Pace, 2> paceOfSection{{{0.028, 0.018}, {0.014, 0.035}}};

Time wholeTicksOver(double numSamples)
{
    return numSamples > 0 ? toTime((static_cast<size_t>(numSamples) / tickSize + 1) * tickSize) : 0;
}

/** Waiting for a large block to end is better than computing two in the time for one. */
Time readyTime(Time start, double numSamples, size_t blockSize)
{
    const auto ready = start + wholeTicksOver(numSamples), size = toTime(blockSize);
    const auto wait = (size - ready % size) % size;
    return static_cast<double>(wait) < Stage::secondBlockShare * numSamples ? ready + wait : ready;
}
} // namespace

double Crossfade::stepFor(double seconds) const
{
    return 1 / std::max(seconds * sampleRate / tickSize, 1.0);
}

void Crossfade::begin(Voice* from, KernelChange& to, const InputHistory& history, Time oldestHeld)
{
    outgoing = from;
    incoming = &to;
    step = stepFor(to.fade.seconds);

    auto time = history.now();
    for (size_t s = 0; s < parts.size(); ++s)
    {
        const auto work = to.voice.catchUpWork(to.sections[s]);
        const auto restoring = s == 0 ? to.restorer.plan(history, oldestHeld) : 0;
        const auto samplesPerNanosecond =
            1e-9 * sampleRate / paceOfSection[s].loadFor(restoring + work.nanoseconds);

        time += wholeTicksOver(restoring * samplesPerNanosecond);
        parts[s] = {time, readyTime(time, work.nanoseconds * samplesPerNanosecond, work.blockSize)};
        time = parts[s].fadeStart;

        // One tick is added for rounding. A slow fade has nothing to gain from this.
        if (outgoing != nullptr && to.fade.seconds < 1)
            outgoing->stopAt(to.sections[s], time + wholeTicksOver((1 / step + 1) * tickSize),
                             to.voice);
    }
    to.restorer.schedule(history.now(), parts.front().catchUpStart);
}

void Crossfade::tick(const InputHistory& history)
{
    for (size_t s = 0; s < parts.size(); ++s)
    {
        auto& [catchUpStart, fadeStart, position] = parts[s];
        const auto section = incoming->sections[s];
        if (history.now() == catchUpStart)
            incoming->voice.catchUp(section, history, fadeStart);
        if (history.now() < fadeStart)
            continue;

        position = std::min(position + step, 1.0);
        incoming->voice.fadeTo(section, position, incoming->incomingCorrelation);
        if (outgoing != nullptr)
            outgoing->fadeTo(section, 1 - position, incoming->outgoingCorrelation);
    }
}

void Crossfade::shorten(double seconds)
{
    step = std::max(step, (1 - parts.back().position) * stepFor(seconds));
}
} // namespace tailfit::engine
