#include "Fit/Preparation.h"

#include "Analysis/Onset.h"
#include "Dsp/Error.h"
#include "Dsp/Maths.h"
#include "Fit/FadeFit.h"
#include "Fit/Hum.h"
#include "Fit/Quantisation.h"
#include "Model/DecayCurve.h"

namespace tailfit
{
namespace
{
/** The end fades over this time, or over a fraction of a very short file. No prepared response is
    shorter than this either. A shorter fade spreads more of a loud band into the quiet ones, and a
    longer one takes more of the decay. */
constexpr double closingFadeSeconds = 0.01;
constexpr size_t closingFadeDivisor = 16;

/** So much is kept after the onset, however soon the sound sinks into its rounding. */
constexpr double shortestRoundedSeconds = 0.05;

/** A channel whose peak is 100 dB under the file's is dead. */
constexpr float deadChannelGain = 1e-5f;

float signedPeak(std::span<const float> samples)
{
    const auto size = peakMagnitude(samples);
    const auto peak = std::ranges::find(samples, size, [](float x) { return std::abs(x); });
    return peak != samples.end() ? *peak : 0;
}

/** The lead fades in over its first half, and the end fades out, so that neither edge clicks. */
std::vector<float> cutAtOnset(std::span<const float> samples, size_t onset, double sampleRate,
                              float gain)
{
    const auto lead = toSamples(leadSeconds, sampleRate);
    const auto shortest = toSamples(closingFadeSeconds, sampleRate);
    const auto length =
        std::min(samples.size() - onset, toSamples(longestResponseSeconds, sampleRate));

    std::vector<float> cut(lead + std::max(length, shortest));
    for (auto n = lead - std::min(lead, onset); n < lead + length; ++n)
        cut[n] = gain * samples[onset + n - lead];

    for (size_t n = 0; n < lead / 2; ++n)
        cut[n] *= static_cast<float>(
            square(sineRise(static_cast<double>(n), 0, 0.5 * static_cast<double>(lead))));

    const auto fade = std::min(shortest, cut.size() / closingFadeDivisor);
    for (size_t n = 0; n < fade; ++n)
        cut[cut.size() - 1 - n] *= static_cast<float>(
            square(sineRise(static_cast<double>(n), 0, static_cast<double>(fade))));
    return cut;
}
} // namespace

PreparedResponse prepare(const Signal& measured)
{
    auto trimmed = withoutPaddingOrOffset(measured);
    std::vector<float> peaks;
    peaks.reserve(trimmed.numChannels());
    for (const auto& channel : trimmed.channels)
        peaks.push_back(signedPeak(channel));

    const auto peak = signedPeak(peaks);
    if (!std::isnormal(peak))
        throw Error("the response is silent");

    PreparedResponse prepared{{trimmed.sampleRate, {}}, std::abs(peak)};
    const auto onset = findOnset(trimmed);
    if (const auto rounding = findRounding(trimmed))
    {
        const auto length = std::max(rounding->numSamples,
                                     onset + toSamples(shortestRoundedSeconds, trimmed.sampleRate));
        for (auto& channel : trimmed.channels)
            channel.resize(std::min(length, channel.size()));
        prepared.roundingPower = square(rounding->step / peak) / 12 * trimmed.sampleRate;
    }

    const auto search = fitFade(trimmed, onset);
    prepared.fade = search.fade;
    prepared.isFadeSuspected = search.isSuspected;
    if (prepared.fade)
    {
        prepared.fadeStartSeconds =
            prepared.fade->startSeconds - static_cast<double>(onset) / trimmed.sampleRate;
        trimmed = withoutFade(std::move(trimmed), *prepared.fade);
    }

    std::optional<double> humHz;
    for (size_t c = 0; c < peaks.size(); ++c)
    {
        const auto isDead = std::abs(peaks[c] / peak) < deadChannelGain;
        prepared.isDead.push_back(isDead);
        if (isDead)
            prepared.findings.push_back({FindingCode::silentChannel, {static_cast<double>(c + 1)}});
        else if (const auto hz = removeHum(trimmed.channels[c], trimmed.sampleRate))
            humHz = hz;
        prepared.signal.channels.push_back(
            cutAtOnset(trimmed.channels[c], onset, trimmed.sampleRate, isDead ? 0 : 1 / peak));
    }
    if (humHz)
        prepared.findings.push_back({FindingCode::humRemoved, {*humHz}});
    return prepared;
}
} // namespace tailfit
