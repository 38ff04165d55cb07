#include "Capture/DeconvolvedRecording.h"

#include "Capture/Clipping.h"
#include "Dsp/Maths.h"

namespace tailfit
{
namespace
{
/** A channel has picked up the sweep if its peak is this far above its noise. With less, a peak of
    the noise passes for a response. */
constexpr double minSignalRangeDb = 12;

/** The onset is the first sample above this fraction of the peak. A higher fraction cuts off a weak
    direct sound, and a lower one triggers on pre-ringing. */
constexpr float captureOnsetGain = 0.03f;

/** The decay ends where its power falls below this multiple of the noise. A higher multiple ends
    the response earlier, and a lower one keeps more noise. */
constexpr double decayEndOverNoise = 3;

/** A later peak with this fraction of the first one's power is another sound. A lower fraction
    would take a strong echo for one. */
constexpr double laterSoundPower = 0.1;

constexpr double captureLeadSeconds = 0.005;

size_t positionBefore(size_t position, size_t distance)
{
    return position - std::min(position, distance);
}
} // namespace

bool DeconvolvedRecording::Channel::hasSignal() const
{
    return rangeDb() >= minSignalRangeDb;
}

double DeconvolvedRecording::Channel::rangeDb() const
{
    return powerToDb(envelope.loudestPower() / noise);
}

DeconvolvedRecording::DeconvolvedRecording(Signal deconvolved, size_t recordingLength,
                                           size_t samplesPerOctave)
    : rate(deconvolved.sampleRate), octaveSamples(samplesPerOctave),
      fullBandwidthEnd(recordingLength)
{
    for (auto& samples : deconvolved.channels)
    {
        PowerEnvelope envelope(samples, rate);
        channels.push_back({std::move(samples), std::move(envelope)});
        if (channels.back().envelope.loudestPower() > channels[strongest].envelope.loudestPower())
            strongest = channels.size() - 1;
    }

    peak = channels[strongest].envelope.loudestPosition();

    for (auto& channel : channels)
    {
        channel.noise =
            channel.envelope.floorPower(positionBefore(peak, octaveSamples), fullBandwidthEnd);
        if (channel.hasSignal())
        {
            const auto top = channel.envelope.loudestPosition();
            const auto from = std::clamp(top, peak, peak + toSamples(0.5, rate));
            decayEnd = std::max(
                decayEnd, channel.envelope.firstBelow(decayEndOverNoise * channel.noise, from));
        }
    }
    onset = onsetNear(peak);
}

size_t DeconvolvedRecording::onsetNear(size_t position) const
{
    auto earliest = onsetOf(channels[strongest].samples, position);
    for (const auto& channel : channels)
        if (channel.hasSignal())
            earliest = std::min(earliest, onsetOf(channel.samples, position));
    return earliest;
}

size_t DeconvolvedRecording::onsetOf(std::span<const float> samples, size_t position) const
{
    // The search starts no earlier than halfway to the response of the second harmonic.
    const auto lookBack = std::min(octaveSamples / 2, toSamples(0.5, rate));
    const auto from = positionBefore(position, lookBack);
    const auto to = std::min(position + toSamples(0.5, rate), samples.size());
    const auto earlier = positionBefore(from, lookBack / 4);
    const auto threshold =
        std::max(captureOnsetGain * highestMagnitude(samples.subspan(from, to - from)),
                 2 * highestMagnitude(samples.subspan(earlier, from - earlier)));

    for (auto n = from; n < to; ++n)
        if (std::abs(samples[n]) > threshold)
            return n;
    return position;
}

bool DeconvolvedRecording::containsSweep() const
{
    const auto& envelope = channels[strongest].envelope;
    const auto lookBack = std::clamp(octaveSamples, toSamples(0.15, rate), toSamples(0.5, rate));
    const auto before = envelope.floorPower(positionBefore(peak, lookBack), peak);
    return channels[strongest].hasSignal() && envelope.loudestPower() > 10 * before;
}

bool DeconvolvedRecording::isTruncated() const
{
    const auto& envelope = channels[strongest].envelope;
    return decayEnd + toSamples(0.1, rate) > fullBandwidthEnd &&
           envelope.floorPower(peak, fullBandwidthEnd) > dbToPower(-60) * envelope.loudestPower();
}

double DeconvolvedRecording::defaultLengthSeconds() const
{
    const auto& [samples, envelope, noise] = channels[strongest];
    auto end = decayEnd + 3 * positionBefore(decayEnd, onset) + toSamples(1, rate);
    end = std::min(end, fullBandwidthEnd);

    const auto repeat = envelope.firstAbove(laterSoundPower * envelope.loudestPower(), decayEnd);
    if (repeat < samples.size())
        end = std::min(end, positionBefore(repeat, 3 * octaveSamples));

    // A decay that outlasts the recording is still complete in all but the top octaves.
    end = std::max(end, std::min(decayEnd, fullBandwidthEnd + 2 * octaveSamples));
    return std::max(0.1, static_cast<double>(positionBefore(end, onset)) / rate);
}

Signal DeconvolvedRecording::cut(double seconds) const
{
    const auto start = positionBefore(onset, toSamples(captureLeadSeconds, rate));
    const auto fadeLength = 0.5 * captureLeadSeconds * rate;
    auto response = Signal::silence(rate, channels.size(), toSamples(seconds, rate));
    const auto length = std::min(response.numSamples(), channels[0].samples.size() - start);

    for (size_t c = 0; c < channels.size(); ++c)
        for (size_t n = 0; n < length; ++n)
            response.channels[c][n] =
                channels[c].samples[start + n] * square(sineRise(double(n), 0, fadeLength));
    return response;
}

std::optional<double> DeconvolvedRecording::distortionDb() const
{
    const auto& [samples, envelope, noise] = channels[strongest];
    const auto split = positionBefore(onset, octaveSamples / 4);
    const auto harmonics =
        envelope.energyOver(noise, positionBefore(onset, octaveSamples * 5 / 2), split);
    const auto linear = envelope.energyOver(noise, split, decayEnd + octaveSamples);
    if (harmonics <= 0 || linear <= 0)
        return {};
    return powerToDb(harmonics / linear);
}
} // namespace tailfit
