#include "Playback/HandOver.h"

#include "Dsp/FilterBank.h"
#include "Dsp/Maths.h"
#include "Edit/Edits.h"
#include "Model/DecayCurve.h"

#include <utility>

namespace tailfit
{
namespace
{
/** A crossfade spans this share of the time since the onset on either side, which is 5 dB of a
    decay that meets its noise 50 dB down. A longer one hides the join better, but keeps more of the
    noise. */
constexpr double crossfadeShare = 0.1, shortestHalfCrossfadeSeconds = 0.01;

/** A lengthened decay raises the late samples. A room hands over before that would lift
    its rounding errors, and echoes are raised no further from the second level on. */
constexpr double deepestRaisedRoomDb = -70, deepestRaisedEchoesDb = -40;

/** A band's power is smoothed over this much of its decay before two models are compared. With
    less, the gain follows the ripple of their envelopes. With more, it misses a bend. */
constexpr double trendSpanDb = 6;

/** The cells in which gains are constant, and how many of them share one evaluation of a model. */
constexpr CellSpacing gainCells{.kneeSeconds = 0.02, .step = 0.01};
constexpr size_t cellsPerTrendPoint = 10;

/** A shortened response ends where this little of its energy is left. */
constexpr double inaudibleRestDb = -100;

/** The logarithm of a band's power without its echoes and ripples, which is 1.4 dB low in an
    exponential decay. */
double logTrend(const DecayCurve& curve, double seconds)
{
    const auto remaining = curve.remaining(seconds);
    const auto span = curve.secondsUntil(remaining * dbToPower(-trendSpanDb)) - seconds;
    return std::log(remaining / std::max(span, 1e-4) + 1e-300);
}

/** The gain in each cell that turns the fitted decay into the edited one. */
std::vector<double> decayGains(const BandDecay& fitted, const BandDecay& edited,
                               std::span<const double> edges, double deepestRaisedDb)
{
    const DecayCurve before(fitted), after(edited);
    const auto start = fitted.startSeconds;
    const auto holdFrom = before.secondsUntil(before.remaining(0) * dbToPower(deepestRaisedDb));
    const auto logGainAt = [&](size_t cell)
    {
        const auto seconds = std::clamp(edges[std::min(cell, edges.size() - 1)], start, holdFrom);
        return (logTrend(after, seconds) - logTrend(before, seconds)) / 2;
    };

    std::vector<double> gains(edges.size() - 1);
    double from = 0, to = logGainAt(0);
    for (size_t cell = 0; cell < gains.size(); ++cell)
    {
        const auto phase = cell % cellsPerTrendPoint;
        if (phase == 0)
            from = std::exchange(to, logGainAt(cell + cellsPerTrendPoint));

        // The direct sound keeps its level.
        const auto logGain = std::lerp(from, to, static_cast<double>(phase) / cellsPerTrendPoint);
        gains[cell] = std::exp(std::min(logGain, -deepestRaisedDb * std::numbers::ln10 / 20) *
                               sineRise(edges[cell], start, start + directSeconds));
    }
    return gains;
}

/** The time up to which a room's band can be raised without lifting its noise into hearing. */
double latestRaisedSeconds(const BandDecay& band)
{
    const DecayCurve curve(band);
    const auto noiseShare = dbToPower(trendSpanDb) * band.noisePower /
                            (std::exp(logTrend(curve, band.startSeconds)) + 1e-300);
    const auto share =
        std::clamp(noiseShare, dbToPower(deepestRaisedRoomDb), dbToPower(-trendSpanDb));
    return std::max(curve.secondsUntil(curve.remaining(0) * share),
                    2 * shortestHalfCrossfadeSeconds);
}

/** How one band of one channel is played. Both lists of gains have a value for each cell. */
struct BandPlan
{
    /** The gains on the samples, minus 1. It is empty if the band is unchanged. */
    std::vector<double> change;

    /** The gains on the draw. It is empty if the band has no crossfade. */
    std::vector<double> drawn;

    /** Whether the draw takes over abruptly where the samples end. */
    bool followsEnd = false;
};

class SampleEditor
{
public:
    /** Without a hand-over, nothing is drawn. */
    SampleEditor(const RoomModel& model, const SampledResponse& response, const HandOver* toTail,
                 const Controls& controlsToUse)
        : room(model), sampled(response), tailHandOver(toTail), controls(controlsToUse),
          edited(edit(room, controls, toTail != nullptr ? DecayAim::t30 : DecayAim::stretch)),
          endSeconds(sampled.signal.seconds() - sampled.onsetSeconds),
          edges(gainCells.edges(0, endSeconds))
    {
        for (size_t c = 0; c < room.channels.size(); ++c)
        {
            auto& channel = plans.emplace_back();
            for (size_t b = 0; b < room.channels[c].bands.size(); ++b)
                channel.push_back(planBand(c, b));
        }
        edges.back() = noHandOverSeconds;
    }

    Signal play(const DrawOptions& options, const Progress& progress) const
    {
        auto result = sampled.signal;
        if (!needsDraw && !isEdited)
            return result;

        const auto drawn = needsDraw ? alignedDraw(options, progress.part(0, 0.7)) : Signal();
        const auto length = std::max(result.numSamples(), drawn.numSamples());
        const PaddedFft fft(room.sampleRate, -sampled.onsetSeconds,
                            static_cast<double>(length) / room.sampleRate);
        const auto bank = makeModelBank(fft);
        for (size_t c = 0; c < result.numChannels(); ++c)
        {
            progress.report(0.7, "Drawing");
            result.channels[c].resize(length);
            playChannel(result.channels[c],
                        needsDraw ? drawn.channels[c] : std::span<const float>(), plans[c], fft,
                        bank);
        }
        return result;
    }

    bool changesDecay() const { return isEdited; }

private:
    BandPlan planBand(size_t c, size_t b)
    {
        const auto& band = room.channels[c].bands[b];
        const auto isRoom = tailHandOver != nullptr;
        const auto factor = band.slopes.empty() ? 1 : decayFactorAt(controls, bandCentreHz(b));
        const auto isChanged = std::abs(factor - 1) > 1e-6;
        isEdited = isEdited || isChanged;

        auto handOver = isRoom ? tailHandOver->seconds.at(c).at(b) : noHandOverSeconds;
        const auto isLengthened = isRoom && isChanged && factor > 1;
        if (isLengthened || (isRoom && tailHandOver->isContinued))
            handOver = std::min(handOver, tailHandOver->usableSeconds);
        if (isLengthened)
            handOver = std::min(handOver, latestRaisedSeconds(band));

        const auto handsOver = handOver < noHandOverSeconds;
        needsDraw = needsDraw || handsOver;
        BandPlan plan{.followsEnd = handsOver && handOver > endSeconds - leadSeconds};
        const auto crossfades = handsOver && !plan.followsEnd;
        if (!isChanged && !crossfades)
            return plan;

        // The gain keeps following the model through the crossfade.
        const auto deepestDb = isRoom ? 1.2 * deepestRaisedRoomDb : deepestRaisedEchoesDb;
        plan.change = isChanged ? decayGains(band, edited.channels[c].bands[b], edges, deepestDb)
                                : std::vector<double>(edges.size() - 1, 1);

        // The crossfade is equal-power, because the two tails are uncorrelated.
        const auto half = std::min(handOverHalfSeconds(handOver), endSeconds - handOver);
        for (size_t cell = 0; cell < plan.change.size(); ++cell)
        {
            if (crossfades)
            {
                const auto share = sineRise(edges[cell + 1], handOver - half, handOver + half);
                plan.drawn.push_back(share);
                plan.change[cell] *= std::sqrt(1 - share * share);
            }
            plan.change[cell] -= 1;
        }
        return plan;
    }

    /** A draw of the edited model, with its onset at that of the samples. */
    Signal alignedDraw(const DrawOptions& options, const Progress& progress) const
    {
        auto drawn = draw(edited, options, progress).signal;
        const auto delay = sampled.onsetSeconds - leadSeconds;
        for (auto& channel : drawn.channels)
        {
            const auto surplus = static_cast<ptrdiff_t>(toSamples(-delay, room.sampleRate));
            channel.erase(channel.begin(), channel.begin() + surplus);
            channel.insert(channel.begin(), toSamples(delay, room.sampleRate), 0);
        }
        return drawn;
    }

    /** Only the changes pass through the filter bank, so that the rest stays exact. */
    void playChannel(std::vector<float>& samples, std::span<const float> drawn,
                     std::span<const BandPlan> bands, const PaddedFft& fft,
                     const FilterBank& bank) const
    {
        const auto recorded = fft.transform(samples), tail = fft.transform(drawn);
        Spectrum change(fft.numBins()), afterEnd(fft.numBins());
        Subband subband;
        const auto addBand = [&](size_t b, const Spectrum& from, std::span<const double> gains)
        {
            if (gains.empty())
                return;
            bank[b].analyse(from, subband);
            subband.scale(edges, gains);
            bank[b].addTo(change, subband);
        };

        for (size_t b = 0; b < bands.size(); ++b)
        {
            addBand(b, recorded, bands[b].change);
            addBand(b, tail, bands[b].drawn);
            if (bands[b].followsEnd)
            {
                bank[b].analyse(tail, subband);
                bank[b].addTo(afterEnd, subband);
            }
        }

        changeOutsideBands(samples, recorded, bands.front().change, fft, std::span(bank).first(2),
                           0, bandCentreHz(1));
        changeOutsideBands(samples, recorded, bands.back().change, fft, std::span(bank).last(2),
                           bank[bank.size() - 2].centreHz(), room.sampleRate);
        const auto addFrom = [&](size_t first, Spectrum spectrum)
        {
            const auto added = fft.samples(std::move(spectrum), room.sampleRate, samples.size());
            for (auto n = first; n < samples.size(); ++n)
                samples[n] += added[n];
        };
        addFrom(0, std::move(change));
        if (std::ranges::any_of(bands, &BandPlan::followsEnd))
            addFrom(sampled.signal.numSamples(), std::move(afterEnd));
    }

    /** The bands leave out the lowest and the highest frequencies, where there is noise too. This
        changes what the two outermost filters at one end miss between the given frequencies. */
    void changeOutsideBands(std::vector<float>& samples, Spectrum recorded,
                            std::span<const double> change, const PaddedFft& fft,
                            std::span<const BandFilter> outermost, double fromHz, double toHz) const
    {
        if (change.empty())
            return;

        for (size_t k = 0; k < recorded.size(); ++k)
            if (const auto hz = static_cast<double>(k) / fft.seconds(); hz < fromHz || hz >= toHz)
                recorded[k] = 0;
            else
                recorded[k] *= static_cast<float>(1 - square(outermost[0].gainAt(hz)) -
                                                  square(outermost[1].gainAt(hz)));

        const auto outside = fft.samples(std::move(recorded), room.sampleRate, samples.size());
        auto n = toSamples(sampled.onsetSeconds, room.sampleRate);
        for (size_t cell = 0; cell < change.size(); ++cell)
        {
            const auto end = toSamples(sampled.onsetSeconds + edges[cell + 1], room.sampleRate);
            for (; n < std::min(end, samples.size()); ++n)
                samples[n] += static_cast<float>(change[cell]) * outside[n];
        }
    }

    const RoomModel& room;
    const SampledResponse& sampled;
    const HandOver* tailHandOver;
    const Controls& controls;
    RoomModel edited;
    double endSeconds;
    std::vector<double> edges;
    std::vector<std::vector<BandPlan>> plans;
    bool needsDraw = false, isEdited = false;
};

void dropInaudibleEnd(Signal& signal)
{
    std::vector<double> rest(signal.numSamples() + 1);
    for (auto n = signal.numSamples(); n-- > 0;)
    {
        rest[n] = rest[n + 1];
        for (const auto& channel : signal.channels)
            rest[n] += square<double>(channel[n]);
    }

    const auto least = rest.front() * dbToPower(inaudibleRestDb);
    const auto end = std::ranges::find_if(rest, [=](double energy) { return energy <= least; });
    for (auto& channel : signal.channels)
        channel.resize(static_cast<size_t>(std::max<ptrdiff_t>(end - rest.begin(), 1)));
}

Signal playEdited(const SampleEditor& editor, const DrawOptions& options, const Progress& progress)
{
    auto signal = editor.play(options, progress);
    if (editor.changesDecay())
        dropInaudibleEnd(signal);
    return signal;
}
} // namespace

double handOverHalfSeconds(double handOverSeconds)
{
    return std::max(crossfadeShare * handOverSeconds, shortestHalfCrossfadeSeconds);
}

Signal playSamples(const Extended& room, const Controls& controls, DrawOptions options,
                   const Progress& progress)
{
    options.sampleRate = room.model.sampleRate;
    return playEdited({room.model, room.samples, &room.handOver, controls}, options, progress);
}

Signal playSamples(const Sampled& room, const Controls& controls, const Progress& progress)
{
    if (room.kind != SampledKind::echoes)
        return room.samples.signal;
    return playEdited({room.model, room.samples, nullptr, controls}, {}, progress);
}
} // namespace tailfit
