#include "Import/SoundEvents.h"

#include "Analysis/Onset.h"
#include "Dsp/Fft.h"
#include "Dsp/Maths.h"
#include "Dsp/Statistics.h"
#include "Dsp/WindowedFft.h"

#include <array>
#include <numeric>

namespace tailfit
{
namespace
{
/** An event rises and falls by at least this much. With less, the fluctuations of one tail become
    events. With more, a sound during another's tail is missed. */
constexpr double minEventExcursionDb = 12;

/** Weaker sounds cannot disturb a T30, which reads down to -35 dB. */
constexpr double minEventPeakDb = -45;

/** The level is held for this long, so that the gaps between echoes do not split an event. A longer
    hold merges sounds that follow each other quickly. */
constexpr double eventHoldSeconds = 0.1;

/** An event starts where the level is this far above the lowest before it. */
constexpr double eventStartMarginDb = 4;

/** Steady noise keeps its level within this range over the five parts of a quarter second. */
constexpr double maxSteadyNoiseSpreadDb = 5;

/** Anything quieter, relative to the loudest block, is digital silence. */
constexpr double digitalSilenceDb = -110;

/** Sets an event's onset and start from its peak and the lowest level before it. */
void locateRise(SoundEvent& event, const EventEnvelope& envelope, size_t valley, double valleyDb)
{
    const auto backgroundDb = std::max(valleyDb + eventStartMarginDb, event.peakDb - 70);
    const auto isQuietBefore = [&](size_t block, double db)
    { return envelope.highestDb(block - std::min(block, envelope.blocks(0.1)), block) <= db; };

    event.onset = event.peak;
    while (event.onset > valley &&
           !isQuietBefore(event.onset, std::max(backgroundDb, event.peakDb - 20)))
        --event.onset;
    event.start = event.onset;
    while (event.start > valley && !isQuietBefore(event.start, backgroundDb))
        --event.start;
}
} // namespace

std::vector<float> withoutRumble(const std::vector<float>& samples, double sampleRate)
{
    // Two first-order high-passes. Each leaps two samples, which halves the wait for its state.
    const auto pole = std::exp(-twoPi * 200 / sampleRate), leap = pole * pole;
    const auto advance = [=](std::array<double, 2> input, double& before, double& state)
    {
        // The offset avoids denormals.
        const auto first = pole * (input[0] - before) + 1e-30,
                   second = pole * (input[1] - input[0]);
        const std::array output{pole * state + first, leap * state + (pole * first + second)};
        before = input[1];
        state = output[1];
        return output;
    };

    double before = samples.empty() ? 0 : samples.front(), once = 0, onceBefore = 0, twice = 0;
    std::vector<float> result(samples.size());
    for (size_t n = 0; n < samples.size(); n += 2)
    {
        const auto next = std::min(n + 1, samples.size() - 1);
        const auto output =
            advance(advance({samples[n], samples[next]}, before, once), onceBefore, twice);
        result[next] = static_cast<float>(output[1]);
        result[n] = static_cast<float>(output[0]);
    }
    return result;
}

double localFlatnessDb(const std::vector<float>& samples, size_t start, double sampleRate)
{
    const RealFft fft(fastFftSize(toSamples(0.15, sampleRate)));
    const auto size = static_cast<double>(fft.size());
    const auto scale = 1 / std::max<double>(1e-30, peakMagnitude(samples));
    AlignedVector<float> windowed(fft.size());
    for (size_t n = 0; n < fft.size() && start + n < samples.size(); ++n)
        windowed[n] = static_cast<float>(scale * samples[start + n] * hannAt(n, fft.size()));
    AlignedVector<Complex> bins(fft.numBins());
    fft.forward(windowed.data(), bins.data());

    const auto width = toSamples(300, size / sampleRate);
    const auto end = std::min(bins.size(), toSamples(4000, size / sampleRate));
    double weighted = 0, total = 1e-200;
    for (auto first = width; first + width <= end; first += width)
    {
        double power = 0, sumDb = 0;
        for (auto k = first; k < first + width; ++k)
        {
            power += squaredMagnitude(bins[k]) / static_cast<double>(width);
            sumDb += powerToDb(squaredMagnitude(bins[k]));
        }
        weighted += power * (sumDb / static_cast<double>(width) - powerToDb(power));
        total += power;
    }
    return weighted / total;
}

EventEnvelope::EventEnvelope(const Signal& recording)
    : blockSize(std::max<size_t>(1, toSamples(0.01, recording.sampleRate))),
      blockSeconds(static_cast<double>(blockSize) / recording.sampleRate),
      powers(std::max<size_t>(1, recording.numSamples() / blockSize))
{
    for (const auto& channel : recording.channels)
    {
        const auto samples = withoutRumble(channel, recording.sampleRate);
        for (size_t block = 0; block < size(); ++block)
            powers[block] += sumOfSquares(std::span(samples)
                                              .first(std::min(sampleAt(block + 1), samples.size()))
                                              .subspan(sampleAt(block)));
    }

    const auto loudest = std::max(1e-200, std::ranges::max(powers));
    for (auto& power : powers)
        power = std::max(power / loudest, dbToPower(digitalSilenceDb - 10));
}

size_t EventEnvelope::blocks(double seconds) const
{
    return toSamples(seconds, 1 / blockSeconds);
}

double EventEnvelope::sumDb(size_t from, size_t to) const
{
    to = std::min(to, size());
    return powerToDb(std::accumulate(powers.data() + std::min(from, to), powers.data() + to, 0.0));
}

double EventEnvelope::meanDb(size_t from, size_t to) const
{
    from = std::min(from, size() - 1);
    to = std::clamp(to, from + 1, size());
    return sumDb(from, to) - powerToDb(static_cast<double>(to - from));
}

double EventEnvelope::highestDb(size_t from, size_t to) const
{
    auto highest = 0.0;
    for (auto block = from; block < std::min(to, size()); ++block)
        highest = std::max(highest, powers[block]);
    return powerToDb(highest);
}

std::optional<double> EventEnvelope::noiseDbBefore(size_t block) const
{
    constexpr size_t numParts = 5;
    const auto part = blocks(0.05);
    if (block < numParts * part)
        return {};

    std::vector<double> levelsDb;
    for (auto from = block - numParts * part; from < block; from += part)
        levelsDb.push_back(meanDb(from, from + part));
    const auto [lowest, highest] = std::ranges::minmax(levelsDb);
    if (lowest < digitalSilenceDb || highest - lowest > maxSteadyNoiseSpreadDb)
        return {};
    return meanDb(block - numParts * part, block);
}

double secondsToFall(const EventEnvelope& envelope, const SoundEvent& event, double db)
{
    const auto window = envelope.blocks(0.05), start = event.peak + window;
    const auto thresholdDb = envelope.meanDb(start, start + window) - db;
    auto end = std::max(start, event.end - std::min(event.end, window));
    while (end > start && envelope.meanDb(end - 1, end - 1 + window) <= thresholdDb)
        --end;
    return envelope.seconds(end - start);
}

std::vector<SoundEvent> findSoundEvents(const EventEnvelope& envelope)
{
    const auto hold = envelope.blocks(eventHoldSeconds);
    std::vector<SoundEvent> events;
    std::optional<SoundEvent> rising;
    size_t valley = 0;
    double valleyDb = 0;

    const auto finishRise = [&]
    {
        // Before the first event, the recording may start quieter or louder than its background.
        if (events.empty())
            valley = 0;
        locateRise(*rising, envelope, valley, valleyDb);
        if (!events.empty())
            events.back().end = rising->start;
        rising->end = envelope.size();
        rising->floorDb = rising->peakDb;
        events.push_back(*rising);
        rising.reset();
        valleyDb = 0;
    };

    for (size_t n = 0; n < envelope.size(); ++n)
    {
        const auto db = envelope.highestDb(n + 1 - std::min(n + 1, hold), n + 1);
        if (rising && db > rising->peakDb)
            rising = SoundEvent{.peak = n, .peakDb = db};
        else if (rising && db < rising->peakDb - minEventExcursionDb)
            finishRise();
        if (rising)
            continue;

        // A recording that starts with its loudest sound has no rise to show.
        const auto rises = db > valleyDb + minEventExcursionDb || (n == 0 && db > -20);
        if (rises && db > minEventPeakDb)
            rising = SoundEvent{.peak = n, .peakDb = db};
        else if (db < valleyDb)
        {
            valley = n;
            valleyDb = db;
            if (!events.empty())
                events.back().floorDb = db;
        }
        if (rising && n == 0)
            valleyDb = digitalSilenceDb;
    }
    if (rising)
        finishRise();
    return events;
}
} // namespace tailfit
