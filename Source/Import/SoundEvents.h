#pragma once

#include "Dsp/Signal.h"

#include <optional>

namespace tailfit
{
/** A recording's power above 200 Hz, summed over its channels, in blocks of about 10 ms. */
class EventEnvelope
{
public:
    explicit EventEnvelope(const Signal& recording);

    size_t size() const { return powers.size(); }
    size_t sampleAt(size_t block) const { return block * blockSize; }
    double seconds(size_t blocks) const { return static_cast<double>(blocks) * blockSeconds; }
    size_t blocks(double seconds) const;

    /** Levels are relative to the loudest block. Ranges are clamped to the recording. */
    double levelDb(size_t block) const { return meanDb(block, block + 1); }
    double meanDb(size_t from, size_t to) const;
    double sumDb(size_t from, size_t to) const;
    double highestDb(size_t from, size_t to) const;

    /** The level of the last quarter second before a block, if that is steady noise. */
    std::optional<double> noiseDbBefore(size_t block) const;

private:
    size_t blockSize;
    double blockSeconds;
    std::vector<double> powers;
};

/** The second-order high-pass at 200 Hz that keeps rumble and hum out of an EventEnvelope. */
std::vector<float> withoutRumble(const std::vector<float>& samples, double sampleRate);

/** The spectral flatness of 0.15 s, in stretches of 300 Hz from 300 Hz to 4 kHz that are weighted
    by their power. Colour does not lower it, but spectral lines do. */
double localFlatnessDb(const std::vector<float>& samples, size_t start, double sampleRate);

/** A rise in level and the fall after it. Positions are blocks of an EventEnvelope. */
struct SoundEvent
{
    /** Where the level leaves the background, where it comes within 20 dB of the peak, the peak
        itself, and the start of the next event or the end of the recording. */
    size_t start = 0, onset = 0, peak = 0, end = 0;

    /** The highest level, and the lowest after it. */
    double peakDb = 0, floorDb = 0;
};

/** The time that an event's tail takes to fall by some decibels for good. The first 50 ms, which
   hold the direct sound, are not counted. */
double secondsToFall(const EventEnvelope& envelope, const SoundEvent& event, double db);

/** Splits a recording wherever its level rises again after a fall. Gaps of under 0.1 s, as in a
    flutter echo, are bridged, and faint sounds count as background. */
std::vector<SoundEvent> findSoundEvents(const EventEnvelope& envelope);
} // namespace tailfit
