#include "Playback/Panning.h"

#include "Dsp/Maths.h"
#include "Dsp/Statistics.h"
#include "Playback/Grains.h"

#include <complex>

namespace tailfit
{
namespace
{
/** The differences of level and time between a pair of speakers at either end of the control.
    Larger ones move the source further, but empty the far speaker and comb a mono downmix. */
constexpr double fullPanDb = 12, fullPanSeconds = 0.0006;

/** The panning fades out by this multiple of the mixing time, within limits. It starts to fade
    after the given share of that time. A longer pan places the source more firmly, but makes the
    room itself sound lopsided. */
constexpr double pannedMixingTimes = 1.5, shortestPannedSeconds = 0.04, longestPannedSeconds = 0.08;
constexpr double fullyPannedShare = 0.35;

/** In a dry room it ends sooner, by the time that the sound has fallen 10 dB. */
constexpr double longestPannedShareOfDecay = 1.0 / 6;

double energyOfAll(const Signal& signal)
{
    double sum = 0;
    for (const auto& channel : signal.channels)
        sum += sumOfSquares(channel);
    return sum;
}

/** Mixes the channels of one layout as a source's move to the side would. */
class Panner
{
public:
    explicit Panner(const Layout& layoutToPan)
        : layout(layoutToPan), pairs(mirroredPairsOf(layout)), front(frontPairOf(layout)),
          centre(channelWith(SpeakerRole::centre, layout))
    {
    }

    /** Returns the channels on the side that the source moves away from. */
    std::vector<size_t> farChannels(double pan) const
    {
        std::vector<size_t> channels;
        channels.reserve(pairs.size());
        for (const auto [left, right] : pairs)
            channels.push_back(pan > 0 ? left : right);
        return channels;
    }

    void mix(Signal& signal, size_t n, double pan) const
    {
        if (isAmbisonic(layout))
            rotate(signal, n, -pan * stageHalfAngleDegrees * pi / 180);
        else
            balance(signal, n, pan);
    }

private:
    void balance(Signal& signal, size_t n, double pan) const
    {
        auto& channels = signal.channels;
        const auto ratio = dbToGain(fullPanDb * pan);
        const auto leftGain = std::sqrt(2 / (1 + ratio * ratio));
        for (const auto [left, right] : pairs)
        {
            channels[left][n] *= static_cast<float>(leftGain);
            channels[right][n] *= static_cast<float>(leftGain * ratio);
        }
        if (centre)
        {
            const auto moved = sineRise(std::abs(pan), 0, 1);
            channels[pan > 0 ? front.right : front.left][n] +=
                static_cast<float>(moved) * channels[*centre][n];
            channels[*centre][n] *= static_cast<float>(std::sqrt(1 - moved * moved));
        }
    }

    /** A turn about the vertical axis mixes the harmonics of orders m and -m in each degree. */
    void rotate(Signal& signal, size_t n, double radians) const
    {
        for (size_t degree = 1; square(degree + 1) <= signal.numChannels(); ++degree)
            for (size_t m = 1; m <= degree; ++m)
            {
                const auto zonal = degree * (degree + 1);
                auto& cosine = signal.channels[harmonicChannel(layout, zonal + m).channel][n];
                auto& sine = signal.channels[harmonicChannel(layout, zonal - m).channel][n];
                const auto turned = std::complex<double>(cosine, sine) *
                                    std::polar(1.0, static_cast<double>(m) * radians);
                cosine = static_cast<float>(turned.real());
                sine = static_cast<float>(turned.imag());
            }
    }

    Layout layout;
    std::vector<ChannelPair> pairs;
    ChannelPair front;
    std::optional<size_t> centre;
};

void panDirect(Signal& direct, const Panner& panner, double pan)
{
    const auto energy = energyOfAll(direct);
    const auto delay = toSamples(fullPanSeconds * std::abs(pan), direct.sampleRate);
    for (auto& channel : direct.channels)
        channel.resize(channel.size() + delay);
    for (const auto c : panner.farChannels(pan))
        std::ranges::rotate(direct.channels[c],
                            direct.channels[c].end() - static_cast<ptrdiff_t>(delay));
    for (size_t n = 0; n < direct.numSamples(); ++n)
        panner.mix(direct, n, pan);

    // The direct sound is coherent and may start off centre, so the mix can change its energy.
    const auto makeUp = static_cast<float>(std::sqrt(energy / (energyOfAll(direct) + 1e-300)));
    for (auto& channel : direct.channels)
        for (auto& sample : channel)
            sample *= makeUp;
}
} // namespace

void panEarlyPart(ResponseParts& parts, double pan, double t60Seconds)
{
    const Panner panner(parts.reverberant.layout);
    panDirect(parts.direct, panner, pan);

    auto& signal = parts.reverberant.signal;
    const auto endSeconds = std::min(std::clamp(pannedMixingTimes * parts.mixingSeconds,
                                                shortestPannedSeconds, longestPannedSeconds),
                                     longestPannedShareOfDecay * t60Seconds);
    const auto panAt = [&](double seconds)
    { return pan * (1 - square(sineRise(seconds, fullyPannedShare * endSeconds, endSeconds))); };

    const Grains grains(signal, endSeconds);
    for (const auto c : panner.farChannels(pan))
        grains.move(signal.channels[c],
                    [&](double seconds) { return fullPanSeconds * std::abs(panAt(seconds)); });

    const auto count =
        std::min(toSamples(leadSeconds + endSeconds, signal.sampleRate), signal.numSamples());
    for (size_t n = 0; n < count; ++n)
        panner.mix(signal, n, panAt(static_cast<double>(n) / signal.sampleRate - leadSeconds));
}
} // namespace tailfit
