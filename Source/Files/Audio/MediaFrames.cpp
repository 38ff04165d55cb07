#include "Files/Audio/MediaFrames.h"

#include "Files/Audio/Decoder.h"

#include <cmath>

namespace tailfit
{
namespace
{
template <typename Sample>
void interleaveAs(const AVFrame& frame, size_t first, size_t count, float* interleaved,
                  double scale = 1, double zero = 0)
{
    const auto numChannels = static_cast<size_t>(frame.ch_layout.nb_channels);
    const auto isPlanar = av_sample_fmt_is_planar(static_cast<AVSampleFormat>(frame.format)) != 0;
    const auto stride = isPlanar ? 1 : numChannels;
    for (size_t c = 0; c < numChannels; ++c)
    {
        const auto* samples =
            reinterpret_cast<const Sample*>(frame.extended_data[isPlanar ? c : 0]) +
            (isPlanar ? 0 : c);
        for (size_t n = 0; n < count; ++n)
            interleaved[n * numChannels + c] =
                static_cast<float>(scale * (samples[(first + n) * stride] - zero));
    }
}
} // namespace

void interleaveFrame(const AVFrame& frame, size_t first, size_t count, float* out)
{
    switch (av_get_packed_sample_fmt(static_cast<AVSampleFormat>(frame.format)))
    {
    case AV_SAMPLE_FMT_U8:
        return interleaveAs<uint8_t>(frame, first, count, out, 0x1p-7, 128);
    case AV_SAMPLE_FMT_S16:
        return interleaveAs<int16_t>(frame, first, count, out, 0x1p-15);
    case AV_SAMPLE_FMT_S32:
        return interleaveAs<int32_t>(frame, first, count, out, 0x1p-31);
    case AV_SAMPLE_FMT_FLT:
        return interleaveAs<float>(frame, first, count, out);
    case AV_SAMPLE_FMT_DBL:
        return interleaveAs<double>(frame, first, count, out);
    default:
        throw UnusableAudio("has samples of an unknown type");
    }
}

FrameClock::FrameClock(const AVStream& track, const AVFrame& first)
    : codec(track.codecpar->codec_id), sampleRate(first.sample_rate),
      samplesPerTick(av_q2d(track.time_base) * sampleRate), firstTimestamp(first.pts),
      firstLength(first.nb_samples)
{
}

std::optional<int64_t> FrameClock::timestampAt(double seconds) const
{
    const auto timestamp =
        static_cast<double>(firstTimestamp) + seconds * sampleRate / samplesPerTick;
    if (firstTimestamp == AV_NOPTS_VALUE || !(std::abs(timestamp) < 1e18))
        return std::nullopt;
    return std::llround(timestamp);
}

std::optional<uint64_t> FrameClock::firstSampleOf(const AVFrame& frame) const
{
    if (frame.pts == AV_NOPTS_VALUE || frame.pts <= firstTimestamp || codec == AV_CODEC_ID_VORBIS)
        return std::nullopt;

    // Timestamps are rounded, in Matroska to milliseconds. But a codec's frames have one length,
    // except for the first, which loses the encoder's delay, and except in Vorbis. A frame that is
    // off that grid follows a gap.
    const auto stamped =
        (static_cast<double>(frame.pts) - static_cast<double>(firstTimestamp)) * samplesPerTick;
    const auto isExact = av_get_exact_bits_per_sample(codec) > 0 && samplesPerTick <= 1;
    const double grid = isExact ? 1 : frame.nb_samples;
    const auto sample = firstLength + grid * std::round((stamped - firstLength) / grid);
    if (sample < 0 || sample > 1e18 || std::abs(sample - stamped) > 2 * samplesPerTick + 0.5)
        return std::nullopt;
    return static_cast<uint64_t>(sample);
}
} // namespace tailfit
