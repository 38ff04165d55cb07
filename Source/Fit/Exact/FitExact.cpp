#include "Fit/Exact/FitExact.h"

#include "Analysis/EnergyDecay.h"
#include "Analysis/Onset.h"
#include "Dsp/Maths.h"
#include "Fit/EnvelopeFit.h"
#include "Fit/Exact/ExactEm.h"
#include "Fit/Exact/OctaveSlices.h"
#include "Fit/FitSoundField.h"
#include "Fit/Preparation.h"
#include "Model/DecayCurve.h"

namespace tailfit
{
namespace
{
/** An octave with a smaller dynamic range is not fitted. */
constexpr double minOctaveRangeDb = 20;

/** A segment that reaches the noise is extended to this multiple of its end time. A longer segment
    measures the noise better, but takes longer to fit. */
constexpr double noiseExtensionFactor = 1.75;

/** Each tap of g needs this many samples. With fewer samples for each tap of g or p, a short
    segment is overfitted. */
constexpr size_t samplesPerWhiteningTap = 12;

/** Each tap of p needs this many samples. */
constexpr size_t samplesPerDecayTap = 48;

constexpr double exactEarlySeconds = 0.1;
constexpr double exactLowestHz = 50;

/** An exact model, with the rate and start time of the samples that it was fitted to. */
struct SegmentModel
{
    ExactModel model;
    double sampleRate = 0;
    // This time is measured from the onset.
    double startSeconds = 0;

    /** Eq. 4, with the power at the given time. Empty where the model hardly decays. */
    std::optional<Slope> slopeAt(double radians, double seconds) const
    {
        const auto t60 = model.t60Seconds(radians / twoPi * sampleRate, sampleRate);
        const auto power = model.powerAt(radians) * sampleRate *
                           std::exp(sixtyDecibels * (startSeconds - seconds) / t60);
        if (!(t60 < longestResponseSeconds / 2 && std::isnormal(power)))
            return {};
        return Slope{power, t60};
    }
};

/** Replaces the band's slopes by one, with an envelope that preserves its early part. That part
    includes the range of EDT, over which few rooms follow their late slope. The slope is scaled to
    the band's remaining energy. If that needs a large gain, the slope does not describe this band
    and the result is empty. */
std::optional<BandDecay> withOneSlope(BandDecay band, const Slope& slope, double bandwidthHz)
{
    const DecayCurve before(band);
    const auto spacing = CellSpacing::forBandwidth(bandwidthHz);
    const auto earlySeconds =
        std::max(exactEarlySeconds, before.secondsUntil(dbToPower(-10) * before.totalEnergy()));
    const auto end = std::min(earlySeconds, band.startSeconds + slope.t60Seconds);
    const auto edges = spacing.edges(band.startSeconds, end);

    band.slopes = {slope};
    band.envelopes.clear();
    const DecayCurve plain(band);
    const auto gain = before.remaining(edges.back()) / plain.remaining(edges.back());
    if (!(gain > 0.01 && gain < 100 && plain.totalEnergy() < 10 * before.totalEnergy()))
        return {};
    band.slopes[0].power *= gain;

    std::vector<double> energies;
    for (size_t cell = 0; cell + 1 < edges.size(); ++cell)
        energies.push_back(std::max(before.energy(edges[cell], edges[cell + 1]), 1e-300));
    if (energies.size() >= 2)
        band.envelopes = {fitEnvelope(band, spacing, energies)};
    return band;
}

/** A room that starts as the subband fit, and whose slopes are replaced one channel at a time. */
class ExactRoomBuilder
{
public:
    ExactRoomBuilder(const Response& response, EarlyPart early, const Progress& progress)
        : fit(fitSubband(response, early, progress))
    {
    }

    bool hasSignal(size_t channel) const
    {
        return std::ranges::any_of(room.channels[channel].bands,
                                   [](const BandDecay& band) { return !band.slopes.empty(); });
    }

    /** slopeAt(hz, seconds) gives an optional Slope. */
    template <typename SlopeAt>
    void setSlopes(size_t channel, SlopeAt slopeAt)
    {
        auto& bands = room.channels[channel].bands;
        room.channels[channel].octaves.clear();
        room.channels[channel].modes.clear();
        for (size_t b = 1; b < bands.size(); ++b)
        {
            const auto hz = std::min(bandCentreHz(b), 0.48 * room.sampleRate);
            if (bands[b].slopes.empty() || hz < exactLowestHz)
                continue;

            ++numBands;
            const auto slope = slopeAt(hz, bands[b].startSeconds);
            const auto widthHz = (bandCentreHz(b + 1) - bandCentreHz(b - 1)) / 2;
            if (auto band = slope ? withOneSlope(bands[b], *slope, widthHz) : std::nullopt)
                bands[b] = std::move(*band);
            else
                ++numUnchanged;
        }
    }

    ModelFit finish()
    {
        if (numUnchanged > 0)
            fit.findings.push_back(
                {FindingCode::exactSkippedBands,
                 {static_cast<double>(numUnchanged), static_cast<double>(numBands)}});
        return std::move(fit);
    }

private:
    ModelFit fit;
    RoomModel& room = fit.sound.model;
    size_t numBands = 0, numUnchanged = 0;
};

/** Returns the evaluation range of T30, without the early part. If the decay reaches the noise,
    some noise is included, so that the model can separate the two. */
std::span<const float> diffuseDecayOf(const OctaveSlice& slice)
{
    const auto rate = slice.sampleRate;
    const auto onset = toSamples(leadSeconds, rate);
    const auto blocks =
        blockEnergies(slice.samples, rate, onset, std::max(1 / rate, analysisStepSeconds));
    const auto floor = findNoiseFloor(blocks, rate / 2);
    if (!floor || floor->rangeDb < minOctaveRangeDb)
        return {};

    const EnergyDecay decay(blocks, *floor);
    auto from = std::max(0.01, 3 / rate);
    while (from < exactEarlySeconds && decay.levelDb(from) > -std::min(5.0, floor->rangeDb / 10))
        from += blocks.stepSeconds;
    auto to = from;
    while (to < decay.endSeconds() && decay.levelDb(to) > decay.levelDb(from) - 35)
        to += blocks.stepSeconds;
    if (to >= decay.endSeconds() && floor->noiseEnergy > 0)
        to *= noiseExtensionFactor;

    const auto end = std::min(slice.samples.size(), onset + toSamples(to, rate));
    return std::span(slice.samples)
        .first(end)
        .subspan(std::min(end, onset + toSamples(from, rate)));
}

std::optional<SegmentModel> fitOctave(const OctaveSlice& slice, const Progress& progress)
{
    // One octave needs much shorter filters than the whole spectrum, and has fewer samples to fit
    // them to.
    const auto samples = diffuseDecayOf(slice);
    const ExactOptions options{
        .numColourTaps = std::clamp<size_t>(samples.size() / samplesPerWhiteningTap, 1, 8),
        .numDecayTaps = std::clamp<size_t>(samples.size() / samplesPerDecayTap, 1, 3),
        .mostSamples = 32768,
        .tolerance = 0.2,
        .mostIterations = 12};
    try
    {
        const auto model = estimateExact(samples, options, progress).model;
        const auto start = static_cast<double>(samples.data() - slice.samples.data());
        return SegmentModel{model, slice.sampleRate, start / slice.sampleRate - leadSeconds};
    }
    catch (const Cancelled&)
    {
        throw;
    }
    catch (const Error&)
    {
        return {};
    }
}

void fitChannelByOctaves(ExactRoomBuilder& room, size_t channel, const PreparedResponse& prepared,
                         const Progress& progress)
{
    const auto rate = prepared.signal.sampleRate;
    const auto slices = sliceIntoOctaves(prepared.signal.channels[channel], rate, exactLowestHz);

    std::vector<std::optional<SegmentModel>> models;
    for (const auto& slice : slices)
    {
        // Each octave has half the samples of the one above.
        const auto left = 2 * slice.sampleRate / rate;
        auto& segment =
            models.emplace_back(fitOctave(slice, progress.part(1 - left, 1 - left / 2)));
        if (segment)
            segment->model.lambda *= square(prepared.peak);
    }

    room.setSlopes(channel,
                   [&](double hz, double seconds) -> std::optional<Slope>
                   {
                       for (size_t i = 0; i < slices.size(); ++i)
                           if (slices[i].holds(hz) && models[i])
                               return models[i]->slopeAt(slices[i].radiansAt(hz), seconds);
                       return {};
                   });
}

Progress channelProgress(const Progress& progress, size_t channel, const Signal& signal)
{
    const auto share = 1 / static_cast<double>(signal.numChannels());
    return progress.part(share * static_cast<double>(channel),
                         share * static_cast<double>(channel + 1));
}
} // namespace

ModelFit fitExact(const Response& response, EarlyPart early, const Progress& progress)
{
    ExactRoomBuilder room(response, early, progress.part(0, 0.1));
    const auto prepared = prepare(response.signal);
    for (size_t c = 0; c < prepared.signal.numChannels(); ++c)
        if (room.hasSignal(c))
            fitChannelByOctaves(room, c, prepared,
                                channelProgress(progress.part(0.1, 1), c, prepared.signal));
    progress.report(1, "Exact EM");
    auto fit = room.finish();
    fitSoundField(prepared, fit.sound.model);
    return fit;
}

ExactFit fitExactRaw(const Response& response, EarlyPart early, const Progress& progress)
{
    const auto& signal = response.signal;
    const auto rate = signal.sampleRate;
    const auto onsetSeconds = static_cast<double>(findOnset(withoutPaddingOrOffset(signal))) / rate;
    ExactRoomBuilder room(response, early, progress.part(0, 0.05));

    ExactFit exact{{}, {}, rate};
    for (size_t c = 0; c < signal.numChannels(); ++c)
    {
        if (!room.hasSignal(c))
            continue;

        const auto estimate = estimateExact(signal.channels[c], {},
                                            channelProgress(progress.part(0.05, 1), c, signal));
        const SegmentModel segment{estimate.model, rate, -onsetSeconds};
        room.setSlopes(c, [&](double hz, double seconds)
                       { return segment.slopeAt(twoPi * hz / rate, seconds); });
        if (exact.estimate.numSamples == 0)
            exact.estimate = estimate;
    }
    exact.fit = room.finish();
    if (isAmbisonic(response.layout))
        fitSoundField(prepare(signal), exact.fit.sound.model);
    if (exact.estimate.numSamples == 0)
        throw Error("the response holds no decay for the exact method to fit");
    if (exact.estimate.numSamples < signal.numSamples())
        exact.fit.findings.push_back(
            {FindingCode::exactReadStart, {static_cast<double>(exact.estimate.numSamples)}});
    if (!exact.estimate.converged)
        exact.fit.findings.push_back({FindingCode::exactUnsettled});
    return exact;
}
} // namespace tailfit
