#include "Synthesis/PlainDraw.h"

#include "Dsp/Maths.h"
#include "Model/EarlySamples.h"
#include "Synthesis/Excitation.h"
#include "Synthesis/Modes.h"
#include "Synthesis/PlaneWaveNoise.h"
#include "Synthesis/ShortTimeFft.h"
#include "Synthesis/TailNoise.h"

#include <utility>

namespace tailfit
{
namespace
{
/** The tail's modes below this are rendered at lowBandRate. */
constexpr double highestLowModeHz = 0.4 * lowBandRate;

/** They fade out over this time after the end of the response, since a cut would ring. */
constexpr double lowModeFadeSeconds = 0.04;

/** What a seed makes of the discrete parts of one channel. */
struct ChannelArrivals
{
    std::vector<Mode> modes;

    /** The modes and the fitted reflections during the head. It is empty if there are none. */
    std::vector<float> head = {};
};

ChannelArrivals renderArrivals(size_t c, const SynthesisContext& context,
                               const ArrivalRenderer& renderer, uint64_t seed)
{
    const auto& channel = context.room.channels[c];
    const auto rate = context.sampleRate;
    const auto headLength = toSamples(context.headSeconds, rate);
    ChannelArrivals arrivals{drawnModes(channel.modes, seed, rate)};
    if (!arrivals.modes.empty())
        arrivals.head = renderModes(arrivals.modes, rate, headLength);

    const auto join = context.early.joinOf(c, context.room.sampleRate);
    for (const auto& reflection : channel.reflections)
        if (!reflection.added &&
            (context.early.of(c).empty() || reflection.seconds >= join.startSeconds))
        {
            arrivals.head.resize(headLength);
            renderer.add(reflection, arrivals.head);
        }
    return arrivals;
}

/** The excitation is generated at the room's own rate, so that a seed gives the same response at
    every output rate. */
Spectrum excitationSpectrum(const SynthesisContext& context, uint64_t seed, size_t channel)
{
    const auto rate = context.room.sampleRate;
    const auto samples = drawExcitation(context.room.early, rate,
                                        toSamples(context.headSeconds, rate), seed, channel);
    auto spectrum = rate == context.sampleRate
                        ? context.head.fft.transform(samples)
                        : PaddedFft(rate, -leadSeconds, context.headSeconds).transform(samples);
    spectrum.resize(context.head.fft.numBins());

    // Samples of variance 1 have a power of sampleRate.
    const auto scale = static_cast<float>(1 / std::sqrt(rate));
    for (auto& bin : spectrum)
        bin *= scale;
    return spectrum;
}

std::vector<float> earlySamplesAtRate(size_t c, const SynthesisContext& context)
{
    const auto rate = context.room.sampleRate;
    const auto samples = context.early.of(c);
    if (rate == context.sampleRate || samples.empty())
        return {samples.begin(), samples.end()};

    const auto seconds = static_cast<double>(samples.size()) / rate;
    const PaddedFft paddedFft(rate, -leadSeconds, seconds);
    return paddedFft.samples(paddedFft.transform(samples), context.sampleRate,
                             toSamples(seconds, context.sampleRate));
}

/** Returns each band's envelope for one channel: the model's energy minus that of the arrivals. */
std::vector<NoiseEnvelope> noiseEnvelopes(const SynthesisContext& context, size_t channel,
                                          const ChannelArrivals& arrivals)
{
    const auto spectrum =
        arrivals.head.empty() ? Spectrum() : context.head.fft.transform(arrivals.head);
    std::vector<NoiseEnvelope> envelopes;
    Subband subband;
    for (size_t b = 0; b < context.bands.size(); ++b)
    {
        const auto& target = context.bands[b].channels[channel];
        const auto& filter = context.head.bands[b];
        std::vector<double> energies;
        if (!spectrum.empty())
        {
            const auto edges = target.cellEdges();
            const auto numInHead =
                context.join ? target.numCellsUntil(context.join->endSeconds) : edges.size() - 1;
            filter.analyse(spectrum, subband);
            energies = subband.energies(edges.first(numInHead + 1));
            if (numInHead + 1 < edges.size())
                for (const auto energy : modeEnergies(arrivals.modes, b, filter.bandwidthHz(),
                                                      edges.subspan(numInHead)))
                    energies.push_back(energy);
        }
        envelopes.push_back(target.noiseEnvelope(energies));
    }
    return envelopes;
}

/** Returns the diffuse part of the head: noise with the model's coherence and the envelopes. */
std::vector<Spectrum> drawHeadNoise(const SynthesisContext& context,
                                    std::span<const std::vector<NoiseEnvelope>> envelopes,
                                    uint64_t seed, const Progress& progress)
{
    const auto numChannels = context.room.channels.size();
    std::vector<Spectrum> excitations;
    if (context.waves != nullptr)
        excitations = context.waves->excitations(context.head.fft, context.headSeconds, seed);
    for (auto c = excitations.size(); c < numChannels; ++c)
    {
        progress.report(0, "Drawing");
        excitations.push_back(excitationSpectrum(context, seed, c));
    }

    std::vector<Spectrum> spectra(numChannels, Spectrum(context.head.fft.numBins()));
    std::vector<Subband> noise(numChannels);
    for (size_t b = 0; b < context.bands.size(); ++b)
    {
        const auto& filter = context.head.bands[b];
        progress.report(2 * filter.centreHz() / context.sampleRate, "Drawing");
        for (size_t c = 0; c < numChannels; ++c)
            filter.analyse(excitations[c], noise[c]);
        context.bands[b].coherence.impose(noise);

        for (size_t c = 0; c < numChannels; ++c)
        {
            noise[c].scale(envelopes[c][b].edges, envelopes[c][b].gains);
            filter.addTo(spectra[c], noise[c]);
        }
    }
    return spectra;
}

/** Removes the filter bank's pre-ringing, adds the arrivals, and crossfades from the measured early
    part. The crossfade is equal-power, because the two signals are uncorrelated. */
std::vector<float> assemble(Spectrum diffuse, std::vector<float> arrivals, size_t c,
                            const SynthesisContext& context)
{
    const auto rate = context.sampleRate;
    auto samples =
        context.head.fft.samples(std::move(diffuse), rate, toSamples(context.headSeconds, rate));

    const auto first = context.room.early.riseStartSeconds;
    for (size_t n = 0; n < samples.size() && context.secondsAt(n) < first + leadSeconds; ++n)
        samples[n] *=
            static_cast<float>(sineRise(context.secondsAt(n), first, first + leadSeconds));
    if (context.join)
        for (auto* part : {&samples, &arrivals, &arrivals})
            context.join->fadeOut(*part);
    for (size_t n = 0; n < arrivals.size(); ++n)
        samples[n] += arrivals[n];

    const auto join = context.early.joinOf(c, context.room.sampleRate);
    const auto measured = earlySamplesAtRate(c, context);
    for (size_t n = 0; n < std::min(measured.size(), samples.size()); ++n)
    {
        const auto drawn = sineRise(context.secondsAt(n), join.startSeconds, join.endSeconds);
        samples[n] =
            static_cast<float>(drawn * samples[n] + std::sqrt(1 - drawn * drawn) * measured[n]);
    }
    return samples;
}

/** Adds modes to the spectrum of a tail. They cross from the head at equal gain. */
void addLowModes(Spectrum& tail, std::vector<Mode> modes, const SynthesisContext& context)
{
    if (modes.empty())
        return;

    const auto numFaded = toSamples(lowModeFadeSeconds, lowBandRate);
    auto samples = renderModes(std::move(modes), lowBandRate,
                               toSamples(context.seconds, lowBandRate) + numFaded);
    for (size_t n = 0; n < numFaded; ++n)
        samples[samples.size() - 1 - n] *=
            crossoverShare(static_cast<float>(n) / static_cast<float>(numFaded));
    const TailJoin join(context.join->startSeconds, lowBandRate);
    join.fadeIn(samples);
    join.fadeIn(samples);

    const auto spectrum = PaddedFft(lowBandRate, -leadSeconds, context.seconds).transform(samples);
    for (size_t k = 0; k < std::min(spectrum.size(), tail.size()); ++k)
        tail[k] += spectrum[k];
}

/** The model's lowest band leaves out DC, and so must the tail. */
void removeDc(Spectrum& spectrum, const PaddedFft& fft)
{
    const auto numBins = toSamples(bandCentreHz(1), fft.seconds());
    for (size_t k = 0; k < numBins; ++k)
        spectrum[k] *=
            1 - square(1 - crossoverShare(static_cast<float>(k) / static_cast<float>(numBins)));
}

void drawTails(DrawnSpectra& drawn, const SynthesisContext& context,
               std::span<const ChannelArrivals> arrivals,
               std::span<const std::vector<NoiseEnvelope>> envelopes,
               const ArrivalRenderer& renderer, uint64_t seed, const Progress& progress)
{
    // Modes are the same in the head and the tail, so they are faded twice and cross at equal gain.
    const auto& join = *context.join;
    std::vector<std::vector<float>> tails;
    std::vector<std::vector<Mode>> lowModes(arrivals.size());
    for (size_t c = 0; c < arrivals.size(); ++c)
    {
        progress.report(0, "Drawing");
        std::vector<Mode> highModes;
        for (const auto& mode : arrivals[c].modes)
            (mode.hz < highestLowModeHz ? lowModes[c] : highModes).push_back(mode);
        join.fadeIn(
            tails.emplace_back(renderModes(std::move(highModes), context.sampleRate,
                                           toSamples(context.seconds, context.sampleRate))));
    }
    addTailNoise(tails, context, envelopes, renderer, seed, progress);

    const auto& fft = drawn.tailFft.emplace(context.sampleRate, -leadSeconds, context.seconds);
    for (size_t c = 0; c < tails.size(); ++c)
    {
        progress.report(1, "Drawing");
        join.fadeIn(tails[c]);
        auto& spectrum = drawn.tails.emplace_back(fft.transform(std::exchange(tails[c], {})));
        removeDc(spectrum, fft);
        addLowModes(spectrum, std::move(lowModes[c]), context);
    }
}
} // namespace

DrawnSpectra drawUnconditioned(const SynthesisContext& context, const ArrivalRenderer& renderer,
                               uint64_t seed, const Progress& progress)
{
    const auto& channels = context.room.channels;
    std::vector<ChannelArrivals> arrivals;
    std::vector<std::vector<NoiseEnvelope>> envelopes;
    for (size_t c = 0; c < channels.size(); ++c)
    {
        progress.report(0, "Drawing");
        arrivals.push_back(renderArrivals(c, context, renderer, seed));
        envelopes.push_back(noiseEnvelopes(context, c, arrivals.back()));
    }

    DrawnSpectra drawn{drawHeadNoise(context, envelopes, seed, progress.part(0, 0.6))};
    if (context.join)
        drawTails(drawn, context, arrivals, envelopes, renderer, seed, progress.part(0.6, 1));
    for (size_t c = 0; c < channels.size(); ++c)
        drawn.heads[c] = context.head.fft.transform(
            assemble(std::move(drawn.heads[c]), std::move(arrivals[c].head), c, context));
    return drawn;
}
} // namespace tailfit
