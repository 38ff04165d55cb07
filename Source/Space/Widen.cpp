#include "Space/Widen.h"

#include "Dsp/FilterBank.h"
#include "Dsp/Random.h"
#include "Model/Response.h"
#include "Space/Channels.h"

namespace tailfit
{
namespace
{
/** A cell of the quadrature signal lasts this many cycles, but no less than the minimum. Shorter
    cells decorrelate the sides better, but each change of sign spreads more of the spectrum. */
constexpr double quadratureCellCycles = 4;
constexpr double minQuadratureCellSeconds = 0.002;

/** The decay between the starts of coherence spans. A smaller step holds the sides level in each
    part of the tail, and slows the draw. */
constexpr int midSideSpanStepDb = 8;

/** A stereo room counts as mono if one channel is below this relative level, or if the mean
    coherence is above this value. Looser limits would replace a real but narrow image. */
constexpr double deadChannelDb = -40;
constexpr double duplicateChannelCoherence = 0.98;

/** Returns the measured samples after the onset, with each time-frequency cell shifted by +90 or
    -90 degrees at random. Their sum with the original and their difference from it have equal
    power in every cell. */
std::vector<float> quadratureOf(std::span<const float> samples, const ChannelModel& channel,
                                double sampleRate)
{
    const auto seconds = static_cast<double>(samples.size()) / sampleRate;
    const PaddedFft fft(sampleRate, -leadSeconds, seconds);
    const auto bank = makeModelBank(fft);
    const auto spectrum = fft.transform(samples);

    Spectrum turnedSpectrum(fft.numBins());
    Subband subband;
    for (size_t b = 0; b < std::min(bank.size(), channel.bands.size()); ++b)
    {
        // Neighbouring bands overlap and would cancel with opposite signs, so all bands in an
        // octave use the same signs.
        const auto octave = octaveOfBand(b);
        const auto cellSeconds =
            std::max(quadratureCellCycles / octaveCentreHz(octave), minQuadratureCellSeconds);
        Random random(octave);
        std::vector edges{std::max(channel.bands[b].startSeconds, directSeconds)};
        std::vector<double> signs;
        for (size_t cell = 1; edges.back() < seconds; ++cell)
        {
            edges.push_back(std::max(cellSeconds * static_cast<double>(cell), edges.back()));
            signs.push_back(random.below(2) == 0 ? 1 : -1);
        }

        bank[b].analyse(spectrum, subband);
        subband.scale(edges, signs);
        bank[b].addTo(turnedSpectrum, subband);
    }
    for (auto& bin : turnedSpectrum)
        bin = {-bin.imag(), bin.real()};

    auto result = fft.samples(std::move(turnedSpectrum), sampleRate, samples.size());
    for (size_t n = 0; n < result.size(); ++n)
        result[n] *= static_cast<float>(sineRise(static_cast<double>(n) / sampleRate - leadSeconds,
                                                 directSeconds, 2 * directSeconds));
    return result;
}

ChannelModel sideOf(const ChannelModel& mid)
{
    auto side = mid;
    for (auto* bands : {&side.bands, &side.octaves})
        for (auto& band : *bands)
            band.onsetEnergy = 0;
    for (auto& mode : side.modes)
        mode.phase += pi / 2;

    // A reflection in both mid and side would be panned to one side, so the side channel has noise
    // in place of reflections. A silent direct sound remains to mark the onset.
    if (!side.reflections.empty())
    {
        side.reflections.resize(1);
        scaleGain(side.reflections.front(), 0);
    }
    return side;
}
} // namespace

Modelled midAndSide(Modelled mono)
{
    auto& room = mono.model;
    if (const auto samples = mono.early.of(0); !samples.empty())
        mono.early.channels.push_back(
            quadratureOf(samples, room.channels.front(), room.sampleRate));
    room.layout = Layout::stereo;
    room.channels.push_back(sideOf(room.channels.front()));

    // With no coherence between mid and side, left and right are equally loud.
    room.coherence.clear();
    for (const auto& band : room.channels.front().bands)
        splitCoherenceSpans(room.coherence.emplace_back(1, CoherenceSpan{0, {0}}), band,
                            midSideSpanStepDb);
    return mono;
}

void restoreDirectSound(Modelled& widened)
{
    auto& mid = widened.model.channels.front();
    for (auto* bands : {&mid.bands, &mid.octaves})
        for (auto& band : *bands)
            band.onsetEnergy *= 2;
    if (!mid.reflections.empty())
        scaleGain(mid.reflections.front(), std::numbers::sqrt2);
    if (widened.early.of(0).empty())
        return;

    auto& samples = widened.early.channels.front();
    for (size_t n = 0; n < samples.size(); ++n)
    {
        const auto seconds = static_cast<double>(n) / widened.model.sampleRate - leadSeconds;
        samples[n] *= static_cast<float>(
            std::sqrt(2 - square(sineRise(seconds, directSeconds, 2 * directSeconds))));
    }
}

bool isMonoInStereo(const RoomModel& room)
{
    if (room.layout != Layout::stereo || room.channels.size() != 2)
        return false;

    const auto left = slopeEnergy(room.channels[0]), right = slopeEnergy(room.channels[1]);
    if (std::min(left, right) < dbToPower(deadChannelDb) * std::max(left, right))
        return true;

    double sum = 0, count = 0;
    for (const auto& spans : room.coherence)
        for (const auto& span : spans)
            for (const auto pair : span.pairs)
            {
                sum += pair.real();
                count += 1;
            }
    return std::abs(sum) > duplicateChannelCoherence * count;
}
} // namespace tailfit
