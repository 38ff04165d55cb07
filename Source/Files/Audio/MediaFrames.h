#pragma once

#include "Files/Audio/MediaFile.h"

#include <optional>

namespace tailfit
{
/** Converts some of a decoded frame's samples to interleaved floats. */
void interleaveFrame(const AVFrame& frame, size_t first, size_t count, float* out);

/** Relates a track's timestamps to the count of the samples that are decoded from its start. */
class FrameClock
{
public:
    FrameClock(const AVStream& track, const AVFrame& first);

    /** Returns nothing if the track has no timestamps. */
    std::optional<int64_t> timestampAt(double seconds) const;

    /** Returns nothing unless the frame's timestamp determines its place to the sample. */
    std::optional<uint64_t> firstSampleOf(const AVFrame& frame) const;

private:
    AVCodecID codec;
    double sampleRate, samplesPerTick;
    int64_t firstTimestamp;
    double firstLength;
};
} // namespace tailfit
