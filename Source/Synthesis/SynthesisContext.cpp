#include "Synthesis/SynthesisContext.h"

#include "Dsp/Maths.h"
#include "Model/EarlySamples.h"

namespace tailfit
{
namespace
{
/** The group delay of a fourth-order Butterworth octave filter at its centre, in periods. */
constexpr double octaveDelayCycles = 1.18;

/** From this time on, a cell of an envelope is longer than a hop of the ShortTimeFft. With the next
    two times, the head just fills a transform of 0.64 s. */
constexpr double earliestTailSeconds = 0.335;
constexpr double tailJoinSeconds = 0.04, headRingSeconds = 0.08;

/** The tail starts this long after the last reflection or echo. A later start makes the head
    longer, and the draw slower. */
constexpr double lastArrivalMarginSeconds = 0.04;

/** A response that is shorter than this many heads would be no quicker to draw with a tail. */
constexpr double fewestHeadsWithTail = 1.6;

/** The tail can hold a few faint echoes in each channel, whose height matters little. A flutter or
    a slap needs the head. */
constexpr float highestTailEchoDb = 6.5f;
constexpr ptrdiff_t mostTailEchoes = 4;

double endOfLastHeadEcho(std::span<const Echo> echoes)
{
    const auto isFlutter =
        std::ranges::count_if(echoes, [](const Echo& echo)
                              { return echo.seconds > earliestTailSeconds; }) > mostTailEchoes;
    double last = 0;
    for (const auto& echo : echoes)
        if (isFlutter || echo.seconds < earliestTailSeconds + tailJoinSeconds ||
            std::ranges::max(echo.heightsDb) > highestTailEchoDb)
            last = std::max(last, echo.seconds + echo.widthSeconds);
    return last;
}

/** The join does not depend on the decay, so that draws of different decays are correlated. */
std::optional<TailJoin> findTailJoin(const RoomModel& room, const EarlySamples& early,
                                     double seconds, double sampleRate)
{
    auto last = std::max(room.early.mixingSeconds, room.early.riseEndSeconds);
    for (size_t c = 0; c < room.channels.size(); ++c)
    {
        const auto& channel = room.channels[c];
        last = std::max(last, early.joinOf(c, room.sampleRate).endSeconds);
        for (const auto& reflection : channel.reflections)
            last = std::max(last, reflection.added ? 0 : reflection.seconds);
        last = std::max(last, endOfLastHeadEcho(channel.echoes));
    }

    const auto start = std::max(last + lastArrivalMarginSeconds, earliestTailSeconds);
    if (seconds < fewestHeadsWithTail * (start + tailJoinSeconds + headRingSeconds))
        return std::nullopt;
    return TailJoin(start, sampleRate);
}

size_t numFittedOctavesOf(const RoomModel& room)
{
    size_t count = 0;
    for (const auto& channel : room.channels)
        count = std::max(count, channel.octaves.size());
    return count;
}

/** A fade or a change of colour spreads high bands down to those that are heard, unless the bands
    are silent at the time, as they are at the onset of a design. */
size_t numHeardBandsOf(const RoomModel& room, const EarlySamples& early, double outputRate)
{
    constexpr double shortestSilenceSeconds = 0.004;
    const auto startsSilent = [](const ChannelModel& channel)
    {
        return channel.colour.earlyDb.empty() && channel.octaves.empty() && channel.modes.empty() &&
               std::ranges::all_of(channel.reflections, &Reflection::added) &&
               std::ranges::all_of(channel.bands,
                                   [](const auto& band) { return band.startSeconds == 0; });
    };
    const auto numBands = numBandsAt(room.sampleRate);
    if (room.early.riseStartSeconds < shortestSilenceSeconds || !early.empty() ||
        !std::ranges::all_of(room.channels, startsSilent))
        return numBands;

    size_t count = 1;
    while (count < numBands && bandCentreHz(count - 1) < outputRate / 2)
        ++count;
    return count;
}

std::vector<TargetBand> targetBands(const SynthesisContext& context, const FilterBank& bank,
                                    std::vector<BandDecay> ChannelModel::*decays,
                                    std::span<const std::vector<CoherenceSpan>> coherence)
{
    const auto& room = context.room;
    const BandDecay silence;
    std::vector<TargetBand> result;
    for (size_t b = 0; b < bank.size(); ++b)
    {
        const auto delaySeconds =
            decays == &ChannelModel::octaves ? octaveDelayCycles / bank[b].centreHz() : 0;
        std::vector<BandTarget> targets;
        targets.reserve(room.channels.size());
        for (const auto& channel : room.channels)
            targets.emplace_back(b < (channel.*decays).size() ? (channel.*decays)[b] : silence,
                                 channel.echoes, room.early, bank[b], delaySeconds,
                                 context.seconds);

        std::span<const CoherenceSpan> spans;
        if (b < coherence.size() && context.waves == nullptr)
            spans = coherence[b];
        result.push_back({std::move(targets), {spans, room.channels.size()}});
    }
    return result;
}
} // namespace

double workingRate(double roomRate, double outputRate)
{
    while (roomRate / 2 >= std::max(outputRate, 44100.0))
        roomRate /= 2;
    return roomRate;
}

TailJoin::TailJoin(double start, double sampleRate)
    : startSeconds(start), endSeconds(start + tailJoinSeconds),
      firstSample(toSamples(start + leadSeconds, sampleRate))
{
    for (auto n = firstSample; n < toSamples(endSeconds + leadSeconds, sampleRate); ++n)
        rise.push_back(static_cast<float>(
            sineRise(static_cast<double>(n) / sampleRate - leadSeconds, startSeconds, endSeconds)));
}

void TailJoin::fadeIn(std::span<float> tail) const
{
    std::ranges::fill(tail.first(firstSample), 0.0f);
    for (size_t n = 0; n < rise.size(); ++n)
        tail[firstSample + n] *= rise[n];
}

void TailJoin::fadeOut(std::span<float> head) const
{
    if (head.empty())
        return;
    for (size_t n = 0; n < rise.size(); ++n)
        head[firstSample + n] *= std::sqrt(1 - square(rise[n]));
    std::ranges::fill(head.subspan(firstSample + rise.size()), 0.0f);
}

SynthesisBanks::SynthesisBanks(PaddedFft transform, size_t numFittedOctaves)
    : fft(std::move(transform)), bands(makeModelBank(fft)),
      octaves(makeOctaveBank(fft, numFittedOctaves))
{
}

SynthesisContext::SynthesisContext(const RoomModel& model, const EarlySamples& samples,
                                   double outputRate, double length, PlaneWaveNoise* wavesOfArray)
    : room(model), early(samples), waves(wavesOfArray),
      sampleRate(workingRate(room.sampleRate, outputRate)), seconds(length),
      join(findTailJoin(room, early, seconds, sampleRate)),
      headSeconds(join ? join->endSeconds + headRingSeconds : seconds),
      head({sampleRate, -leadSeconds, headSeconds}, numFittedOctavesOf(room)),
      numHeardBands(numHeardBandsOf(room, early, outputRate))
{
    bands = targetBands(*this, head.bands, &ChannelModel::bands, room.coherence);
    octaves = targetBands(*this, head.octaves, &ChannelModel::octaves, {});
}

double SynthesisContext::secondsAt(size_t sample) const
{
    return static_cast<double>(sample) / sampleRate - leadSeconds;
}
} // namespace tailfit
