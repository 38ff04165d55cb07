#include "Fit/Subband/FitSubband.h"

#include "Analysis/FadeOut.h"
#include "Dsp/Maths.h"
#include "Fit/BandFindings.h"
#include "Fit/CoherenceFit.h"
#include "Fit/ColourFit.h"
#include "Fit/DirectFit.h"
#include "Fit/EchoFit.h"
#include "Fit/FitSoundField.h"
#include "Fit/ImageFit.h"
#include "Fit/ModeFit.h"
#include "Fit/Preparation.h"
#include "Fit/ReflectionFit.h"
#include "Model/DecayCurve.h"
#include "Space/Channels.h"

namespace tailfit
{
namespace
{
/** The kept samples cover the 80 ms of C80 and the join after them. In a very short file they stop
    before its closing fade. Keeping more makes the preset larger, and leaves less that differs
    between draws. */
constexpr double measuredEarlySeconds = 0.1, measuredEarlyFraction = 0.93;

/** Noise under this fraction of the room's power is left in the kept samples. Elsewhere it is
    turned down in cells of at least this length. A lower fraction alters more of the recording, and
    a higher one keeps more hiss. */
constexpr double negligibleEarlyNoise = 0.03, earlyNoiseCellSeconds = 0.004;

/** A fade-out is looked for between these frequencies, clear of rumble and of empty bands. */
constexpr double fadeSearchLowHz = 150, fadeSearchHighHz = 11000;

/** Up to 2 kHz. Above that the bands resolve a millisecond or two by themselves. */
constexpr size_t numFittedOctaves = 7;

/** A fade-out that could not be undone, such as one before dithered silence, ends the data. */
double findUsableSeconds(const BankFit& bank, const PreparedResponse& prepared)
{
    const auto seconds = prepared.signal.seconds() - leadSeconds;
    if (prepared.fade)
        return seconds;

    std::vector<const Subband*> steady;
    for (size_t b = 0; b < bank.filters.size(); ++b)
        for (size_t c = 0; c < prepared.isDead.size(); ++c)
            if (const auto hz = bank.filters[b].centreHz();
                hz > fadeSearchLowHz && hz < fadeSearchHighHz && !prepared.isDead[c])
                steady.push_back(&bank.subbands[b][c]);
    return findFadeOutSeconds(steady, seconds);
}

/** The first samples, with each band turned down where noise makes up a share of it. */
std::vector<float> cleanEarlySamples(const BankFit& bank, const PaddedFft& frame, size_t channel,
                                     std::span<const float> samples,
                                     std::span<const BandDecay> bands)
{
    const auto count = samples.size();
    std::vector early(samples.begin(), samples.end());

    Spectrum noise;
    for (size_t b = 0; b < bands.size(); ++b)
    {
        const DecayCurve curve(BandDecay{bands[b].slopes, {}, 0, bands[b].startSeconds});
        if (bands[b].noisePower < negligibleEarlyNoise * curve.power(measuredEarlySeconds))
            continue;

        const auto edges =
            CellSpacing::forBandwidth(bank.filters[b].bandwidthHz(), earlyNoiseCellSeconds)
                .edges(bands[b].startSeconds, 2 * measuredEarlySeconds);
        std::vector<double> shares;
        for (size_t cell = 0; cell + 1 < edges.size(); ++cell)
        {
            const auto power = curve.power((edges[cell] + edges[cell + 1]) / 2);
            shares.push_back(1 - std::sqrt(power / (power + bands[b].noisePower + 1e-300)));
        }

        auto subband = bank.subbands[b][channel];
        subband.scale(edges, shares);
        noise.resize(frame.numBins());
        bank.filters[b].addTo(noise, subband);
    }

    if (!noise.empty())
    {
        const auto removed = frame.samples(noise, frame.sampleRate(), count);
        for (auto n = toSamples(leadSeconds, frame.sampleRate()); n < count; ++n)
            early[n] -= removed[n];
    }
    return early;
}
} // namespace

ModelFit fitSubband(const Response& response, EarlyPart early, const Progress& progress)
{
    progress.report(0, "Preparing");
    const auto prepared = prepare(response.signal);
    const auto& signal = prepared.signal;
    const PaddedFft frame(signal.sampleRate, -leadSeconds, signal.seconds());
    std::vector<Spectrum> spectra;
    spectra.reserve(signal.numChannels());
    for (const auto& channel : signal.channels)
    {
        progress.report(0.05, "Preparing");
        spectra.push_back(frame.transform(channel));
    }

    BankFit bands(makeModelBank(frame), spectra, progress.part(0.1, 0.3));
    BankFit octaves(makeOctaveBank(frame, numFittedOctaves), spectra, progress.part(0.3, 0.35));
    const auto usableSeconds = findUsableSeconds(bands, prepared);
    const MeasurementLimits limits{usableSeconds, signal.seconds() - leadSeconds - usableSeconds,
                                   prepared.roundingPower, prepared.fade.has_value()};
    bands.fit(limits, progress.part(0.35, 0.7));
    octaves.fitNear(bands, limits);

    const auto earlyLength = toSamples(
        std::min(measuredEarlySeconds, measuredEarlyFraction * usableSeconds), signal.sampleRate);
    ModelFit fit{{}, prepared.findings, prepared.fade};
    append(fit.findings, findingsOnBands(bands, prepared, usableSeconds));
    auto& room = fit.sound.model;
    room.sampleRate = signal.sampleRate;
    room.layout = response.layout;
    room.early = fitImages(signal, prepared.isDead);
    room.coherence = fitCoherence(bands, early == EarlyPart::measured);
    fit.sound.early.channels.resize(signal.numChannels());

    const auto tailBank = makeTailBank(frame, highestModeHz);
    const auto semitones = makeSemitoneBank(frame);
    for (size_t c = 0; c < signal.numChannels(); ++c)
    {
        progress.part(0.7, 1).report(static_cast<double>(c) /
                                         static_cast<double>(signal.numChannels()),
                                     "Fitting envelopes");
        auto& channel = room.channels.emplace_back();
        channel.bands.resize(bands.filters.size());
        if (prepared.isDead[c])
            continue;

        channel.bands = bands.finish(c);
        channel.octaves = octaves.finish(c);
        channel.modes = fitModes(tailBank, spectra[c], channel.bands, usableSeconds);
        channel.colour = fitColour(semitones, spectra[c], bands, c);
        channel.reflections =
            fitReflections(signal.channels[c], signal.sampleRate, bands, c, channel.bands);
        channel.echoes = fitEchoes(bands, c, channel.bands, usableSeconds);

        auto& samples = fit.sound.early.channels[c];
        if (early == EarlyPart::measured)
            samples = cleanEarlySamples(
                bands, frame, c, std::span(signal.channels[c]).first(earlyLength), channel.bands);
        scaleGain(samples, prepared.peak);
        scaleGain(channel, prepared.peak);
    }
    fitDirectSound(signal, room);
    fitSoundField(prepared, room);
    progress.report(1, "Fitting envelopes");
    return fit;
}
} // namespace tailfit
