#include "Player/TailSpread.h"

#include "Dsp/Maths.h"
#include "Dsp/PaddedFft.h"
#include "Dsp/VectorLoops.h"
#include "Player/EarlyPan.h"
#include "Space/Channels.h"

#include <algorithm>
#include <numeric>

namespace tailfit
{
namespace
{
/** The onset is where this share of the energy has arrived. The direct sound ends soon after. */
constexpr double onsetEnergyShare = 1e-4, directAllowanceSeconds = 0.005;

/** The tail is fully spread once this share of the energy after the direct sound has arrived, and
    within these times. Sooner blurs the source's position, and later leaves a small room
    one-sided. Tuned on the factory presets. */
constexpr double spreadEnergyShare = 0.65;
constexpr double soonestSpreadSeconds = 0.004, latestSpreadSeconds = 0.075;

/** The turned response runs past a gate's end, and is faded over this time so as not to click. */
constexpr double turnedFadeSeconds = 0.005;

/** The turn fades out below this frequency. Down to 0 Hz, it would smear a response's DC over its
    whole length. */
constexpr double lowestTurnedHz = 15;

/** The other side's tail follows the envelope in blocks of this length, up to this gain. Shorter
    blocks would modulate its bass. */
constexpr double mirroredBlockSeconds = 0.04, mostMirroredGain = 8;

/** Returns the time by which a share of the energy after a start has arrived. */
double arrivalSeconds(const Signal& signal, double startSeconds, double share)
{
    const auto start = std::min(toSamples(startSeconds, signal.sampleRate), signal.numSamples());
    double missing = 0;
    for (const auto& channel : signal.channels)
        missing +=
            share * vectorLoops().sumOfSquares(channel.data() + start, channel.size() - start);

    auto n = start;
    for (; n < signal.numSamples() && missing > 0; ++n)
        for (const auto& channel : signal.channels)
            missing -= square<double>(channel[n]);
    return static_cast<double>(n) / signal.sampleRate;
}

/** Returns the angle of each sample, as cosine and sine, up to where it stays at 90 degrees. */
std::vector<Complex> turnsOf(const Signal& signal, SpreadTimes times)
{
    const auto [directEnd, span] = times;
    std::vector<Complex> turns(toSamples(directEnd + span, signal.sampleRate));
    for (size_t n = 0; n < turns.size(); ++n)
    {
        const auto seconds = static_cast<double>(n) / signal.sampleRate;
        const auto rise = square(sineRise(seconds, directEnd + span / 3, directEnd + span));
        turns[n] = std::polar(1.0f, static_cast<float>(pi / 2 * rise));
    }
    return turns;
}

/** Returns the other side's channel with the envelope of this one. With a channel's own tail, both
    sides would hear one sum of the inputs, in which notes of a wide source cancel. */
std::vector<float> mirroredTail(std::span<const float> own, std::vector<float> other,
                                double sampleRate)
{
    const auto blockSize = toSamples(mirroredBlockSeconds, sampleRate);
    const auto gainAt = [&](size_t start)
    {
        const auto first = start - std::min(start, blockSize / 2);
        const auto count = std::min(blockSize, own.size() - first);
        const auto ratio = vectorLoops().sumOfSquares(&own[first], count) /
                           (vectorLoops().sumOfSquares(&other[first], count) + 1e-30);
        return static_cast<float>(std::min(std::sqrt(ratio), mostMirroredGain));
    };

    std::vector<float> gains;
    for (size_t start = 0; start < own.size(); start += blockSize)
        gains.push_back(gainAt(start));
    for (size_t block = 0; block < gains.size(); ++block)
    {
        const auto samples = std::span(other).subspan(block * blockSize);
        const auto step = (gains[std::min(block + 1, gains.size() - 1)] - gains[block]) /
                          static_cast<float>(blockSize);
        const auto gain = gains[block];
        for (int n = 0, end = static_cast<int>(std::min(blockSize, samples.size())); n < end; ++n)
            samples[static_cast<size_t>(n)] *= gain + step * static_cast<float>(n);
    }
    return other;
}

/** Returns the Hilbert transform. */
std::vector<float> turnedQuarter(std::span<const float> samples, const PaddedFft& fft)
{
    auto spectrum = fft.transform(samples);
    const auto cornerBins = static_cast<float>(lowestTurnedHz * fft.seconds());
    for (int k = 0, end = static_cast<int>(spectrum.size()); k < end; ++k)
    {
        auto& bin = spectrum[static_cast<size_t>(k)];
        const auto place = static_cast<float>(k),
                   gain = place / std::sqrt(square(place) + square(cornerBins));
        bin = {gain * bin.imag(), -gain * bin.real()};
    }
    spectrum.back() = 0;

    auto turned = fft.samples(std::move(spectrum), fft.sampleRate(), samples.size());
    const auto numFaded = std::min(toSamples(turnedFadeSeconds, fft.sampleRate()), turned.size());
    for (size_t n = 0; n < numFaded; ++n)
        turned[turned.size() - 1 - n] *=
            static_cast<float>(sineRise(static_cast<double>(n), 0, static_cast<double>(numFaded)));
    return turned;
}

void addCrossPaths(RoutedResponse& spread, const Response& response, std::span<const Complex> turns)
{
    auto& channels = spread.signal.channels;
    const PaddedFft fft(spread.signal.sampleRate, 0, spread.signal.seconds());
    std::vector<size_t> mirrors(channels.size());
    std::iota(mirrors.begin(), mirrors.end(), 0);
    for (const auto [left, right] : mirroredPairsOf(response.layout))
        std::swap(mirrors[left], mirrors[right]);

    for (const auto& route : std::vector(spread.routing.routes))
    {
        if (route.input == Buses::centreSend)
            continue;

        // With opposite signs, both sides turn the same way for one source, and keep their
        // coherence.
        const auto isLeft = route.input == Buses::leftSend;
        const auto sign = isLeft ? 1.0f : -1.0f;
        auto& own = channels[route.channel];
        auto cross = turnedQuarter(
            mirroredTail(own, response.signal.channels[mirrors[route.channel]], fft.sampleRate()),
            fft);
        const auto split = [&](size_t n, Complex turn)
        {
            cross[n] = 0.5f * ((1 - turn.real()) * own[n] - sign * turn.imag() * cross[n]);
            own[n] -= cross[n];
        };
        const auto numTurning = std::min(turns.size(), own.size());
        for (size_t n = 0; n < numTurning; ++n)
            split(n, turns[n]);
        for (auto n = numTurning; n < own.size(); ++n)
            split(n, {0, 1});
        spread.routing.routes.push_back(
            {isLeft ? Buses::rightSend : Buses::leftSend, route.output, channels.size()});
        channels.push_back(std::move(cross));
    }
}
} // namespace

bool canSpreadTail(const Buses& buses, const Layout& response)
{
    return buses.numSends > 1 && response != Layout::trueStereo;
}

SpreadTimes spreadTimesOf(const Signal& response)
{
    const auto directEnd = arrivalSeconds(response, 0, onsetEnergyShare) + directAllowanceSeconds;
    return {directEnd,
            std::clamp(arrivalSeconds(response, directEnd, spreadEnergyShare) - directEnd,
                       soonestSpreadSeconds, latestSpreadSeconds)};
}

RoutedResponse spreadTail(const Response& response, const Buses& buses, SpreadTimes times)
{
    const auto& signal = response.signal;
    const auto turns = turnsOf(signal, times);

    RoutedResponse spread{signal, buses.routingOf(response.layout)};
    if (buses.numRoomSends > 1)
        addCrossPaths(spread, response, turns);

    EarlyWindow window{toSamples(times.directEndSeconds, signal.sampleRate), {}};
    for (const auto turn : turns)
        window.gains.push_back(turn.real());
    followPan(spread, buses, window);
    return spread;
}
} // namespace tailfit
