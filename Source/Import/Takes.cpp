#include "Import/Takes.h"

#include "Analysis/Onset.h"
#include "Dsp/Maths.h"
#include "Dsp/Statistics.h"
#include "Import/Classify.h"
#include "Import/DcBuildUp.h"
#include "Import/GainControl.h"
#include "Import/Loopback.h"
#include "Import/Melody.h"
#include "Import/SoundEvents.h"

namespace tailfit
{
namespace
{
// With these limits, none of the measured rooms, effects and dry sounds of the tests tagged [rooms]
// is cut.

/** A clap peaks within this time of its onset, even far from the microphone in a hall. */
constexpr double maxClapAttackSeconds = 0.2;

/** A clap dies away by this much before the next sound. A lower limit accepts claps in noisier
    places, but also syllables and drum hits. */
constexpr double minClapFallDb = 25;

/** The tail starts this long after the peak. A click or the tap of a delay has ended by then. */
constexpr double clapTailStartSeconds = 0.04;

/** A clap's tail holds at least this share of its energy. */
constexpr double minClapTailDb = -30;

/** A clap's tail takes at most this many times as long over its first 12 dB as over the next, even
    when it is compressed. A gate, a word or a rustle holds its level and then stops. */
constexpr double maxClapHoldRatio = 6;

/** Gaussian noise has a spectral flatness of -2.5 dB, and a note or a vowel much less. A limit
    nearer to that of noise would refuse claps in resonant rooms. */
constexpr double minClapFlatnessDb = -6;

/** A clipped clap is used only if it has this much more range than any other. */
constexpr double clippedClapPenaltyDb = 12;

/** A sound this much weaker than the clap may be its echo, and does not count towards a rhythm. */
constexpr double strongEventRangeDb = 12;

/** Sounds that follow each other sooner belong together: in a recording that starts with its
    background noise, and in any other file, which may be an effect with a pre-delay. Shorter gaps
    split an effect into takes, and longer ones join two claps. */
constexpr double minRecordedGapSeconds = 0.3, minTrimmedGapSeconds = 0.7;

/** A room has died away once it has fallen this far. */
constexpr double wholeDecayDb = 50;

/** Strong sounds that typically follow each other sooner are speech, music or a rhythmic effect.
    The longer time holds where no background noise shows that the file was recorded. */
constexpr double minRecordedPaceSeconds = 0.9, minTrimmedPaceSeconds = 1.5;

/** An echo arrives within this time, which is 500 m there and back. */
constexpr double maxEchoDelaySeconds = 3;

/** The stop button is pressed within this time of the file's end. */
constexpr double stopButtonSeconds = 0.6;

/** Other strong sounds that last this long together, and have this melodicShare(), are speech or
    music, and more than the announcement of a take. */
constexpr double minTalkSeconds = 5, minTalkMelodicShare = 0.1;

/** Decides which part of a recording is one clap and its decay. */
class TakeFinder
{
public:
    explicit TakeFinder(const Signal& recordingToSearch)
        : recording(recordingToSearch), envelope(recording), events(findSoundEvents(envelope)),
          loudestChannel(&*std::ranges::max_element(recording.channels, {}, peakMagnitude))
    {
        std::optional<double> bestRangeDb;
        for (size_t i = 0; i < events.size(); ++i)
            if (const auto rangeDb = clapRangeDb(events[i]))
            {
                ++numClaps;
                if (rangeDb > bestRangeDb)
                {
                    bestRangeDb = rangeDb;
                    best = i;
                }
            }
        if (numClaps == 0)
            return;

        leadInDb = envelope.noiseDbBefore(events.front().start);
        first = best > 0 && isDirectSoundOfBest(events[best - 1]) ? best - 1 : best;
        last = best;
        while (last + 1 < events.size() && isEchoOfBest(events[last + 1]))
            ++last;
    }

    /** Returns true if there is a clap, and its level can be read as a room's. */
    bool foundClap() const { return numClaps > 0 && !isRhythm() && !isDelayEffect() && !isTalk(); }

    bool needsCut() const { return first > 0 || last + 1 < events.size(); }

    /** The first sample of the take, a little before its onset, and the sample after its last. */
    std::pair<size_t, size_t> span() const
    {
        const auto end = events[last].end;
        const auto to =
            end == envelope.size() ? recording.numSamples() : envelope.sampleAt(end - 2);
        const auto from =
            envelope.sampleAt(events[first].onset - std::min<size_t>(events[first].onset, 1));

        Signal rise{recording.sampleRate, {}};
        for (const auto& channel : recording.channels)
            rise.channels.emplace_back(channel.data() + from,
                                       channel.data() + envelope.sampleAt(events[first].peak + 1));
        const auto onset = from + findOnset(rise);
        return {onset - std::min(onset, toSamples(2 * leadSeconds, recording.sampleRate)), to};
    }

    std::optional<GainRecovery> gainRecovery() const
    {
        return leadInDb ? findGainRecovery(envelope, events[best], *leadInDb) : std::nullopt;
    }

    bool isCompressed() const
    {
        return leadInDb && looksCompressed(envelope, events[best], *leadInDb);
    }

    Finding describeCut() const
    {
        using enum FindingCode;
        const auto from = envelope.seconds(events[first].onset),
                   to = envelope.seconds(events[last].end);
        if (numClaps > 1)
            return {bestClapTaken, {from, to, static_cast<double>(numClaps)}};
        const auto before = first > 0, after = last + 1 < events.size();
        return {before && after ? cutAround : before ? cutBefore : cutAfter, {from, to}};
    }

private:
    double secondsBetween(const SoundEvent& earlier, const SoundEvent& later) const
    {
        return envelope.seconds(later.onset - earlier.onset);
    }

    /** Two whole decays are separate even when they are close. */
    bool belongTogether(const SoundEvent& earlier, const SoundEvent& later) const
    {
        const auto areWholeDecays = earlier.peakDb - earlier.floorDb > wholeDecayDb &&
                                    clapRangeDb(earlier) && clapRangeDb(later);
        return secondsBetween(earlier, later) <
               (leadInDb || areWholeDecays ? minRecordedGapSeconds : minTrimmedGapSeconds);
    }

    bool isClipped(const SoundEvent& event) const
    {
        const auto from = envelope.sampleAt(event.onset);
        const auto samples =
            std::span(*loudestChannel).subspan(from, envelope.sampleAt(event.end) - from);
        const auto ceiling = 0.999f * peakMagnitude(samples);
        return std::ranges::count_if(samples, [=](float x) { return std::abs(x) >= ceiling; }) > 8;
    }

    /** How far the event's tail stands above what follows it, if the event is like a clap in a
        room: sudden, noisy, reverberant, and left to die away. */
    std::optional<double> clapRangeDb(const SoundEvent& event) const
    {
        const auto tail = event.peak + envelope.blocks(clapTailStartSeconds);
        const auto tailDb = envelope.sumDb(tail, event.end);
        const auto holdSeconds = secondsToFall(envelope, event, 12);
        if (holdSeconds >
                maxClapHoldRatio * (secondsToFall(envelope, event, 24) - holdSeconds + 0.01) ||
            envelope.seconds(event.peak - event.onset) > maxClapAttackSeconds ||
            envelope.seconds(event.end - event.onset) < minRecordedGapSeconds ||
            event.peakDb - event.floorDb < minClapFallDb ||
            tailDb < envelope.sumDb(event.onset, event.end) + minClapTailDb ||
            envelope.levelDb(tail) < event.floorDb + 10 ||
            localFlatnessDb(*loudestChannel, envelope.sampleAt(event.peak), recording.sampleRate) <
                minClapFlatnessDb)
            return {};

        // Range that no decay time reads counts for little, so that the louder of two clean claps
        // wins over one that is followed by a fade or by silence.
        const auto levelDb = std::min(tailDb, event.peakDb);
        const auto rangeDb = std::min(levelDb - event.floorDb, 60 + levelDb / 2);
        return rangeDb - (isClipped(event) ? clippedClapPenaltyDb : 0);
    }

    bool isDirectSoundOfBest(const SoundEvent& event) const
    {
        return belongTogether(event, events[best]) &&
               envelope.seconds(event.peak - event.start) < clapTailStartSeconds &&
               event.peakDb > events[best].peakDb - 20;
    }

    bool isEchoOfBest(const SoundEvent& event) const
    {
        const auto delay = secondsBetween(events[best], event);
        if (belongTogether(events[best], event))
            return true;
        if (event.peakDb > events[best].peakDb - strongEventRangeDb)
            return false;

        const auto followsNoise = envelope.noiseDbBefore(event.start).has_value();
        const auto isAtEnd = envelope.seconds(envelope.size() - event.onset) < stopButtonSeconds;
        return !followsNoise || (delay < maxEchoDelaySeconds && !isAtEnd && !isSecondClap(event));
    }

    /** An echo that has come a long way is at least 20 dB weaker than the clap. */
    bool isSecondClap(const SoundEvent& event) const
    {
        return event.peakDb > events[best].peakDb - 20 && clapRangeDb(event);
    }

    /** One syllable in a room can pass for a clap. */
    bool isTalk() const
    {
        double seconds = 0;
        for (size_t i = 0; i < events.size(); ++i)
            if ((i < first || i > last) &&
                events[i].peakDb > events[best].peakDb - strongEventRangeDb)
                seconds += envelope.seconds(events[i].end - events[i].onset);
        return seconds > minTalkSeconds &&
               melodicShare(*loudestChannel, recording.sampleRate) > minTalkMelodicShare;
    }

    bool isRhythm() const
    {
        std::vector<double> gaps;
        const SoundEvent* previous = nullptr;
        auto showsNoise = leadInDb.has_value();
        for (const auto& event : events)
            if (event.peakDb > events[best].peakDb - strongEventRangeDb)
            {
                if (previous != nullptr)
                    gaps.push_back(secondsBetween(*previous, event));
                previous = &event;
                showsNoise = showsNoise || envelope.noiseDbBefore(event.start);
            }
        if (gaps.size() < (leadInDb ? 4 : 2))
            return false;

        return median(gaps) < (showsNoise ? minRecordedPaceSeconds : minTrimmedPaceSeconds);
    }

    /** A delay with feedback repeats at exactly one interval, and more weakly each time. */
    bool isDelayEffect() const
    {
        if (events.size() < 3)
            return false;

        const auto interval = secondsBetween(events[0], events[1]);
        for (size_t i = 1; i < 3; ++i)
            if (std::abs(secondsBetween(events[i - 1], events[i]) - interval) > 0.025 ||
                (i > 1 && events[i].peakDb > events[i - 1].peakDb))
                return false;
        return interval < (leadInDb ? minRecordedPaceSeconds : maxEchoDelaySeconds);
    }

    const Signal& recording;
    EventEnvelope envelope;
    std::vector<SoundEvent> events;
    const std::vector<float>* loudestChannel;

    /** The take is the events from first to last, of which best is the clap itself. */
    size_t numClaps = 0, first = 0, best = 0, last = 0;

    /** The level of the background noise, if the recording starts with it. */
    std::optional<double> leadInDb;
};

void dropLoopback(Measurement& measurement)
{
    auto& [signal, layout] = measurement.response;
    if (layout != Layout::stereo && layout != Layout::discrete)
        return;

    const auto loopback = findLoopbackChannel(signal);
    if (!loopback)
        return;

    signal.channels.erase(signal.channels.begin() + static_cast<ptrdiff_t>(*loopback));
    if (signal.numChannels() <= 2)
        layout = signal.numChannels() == 1 ? Layout::mono : Layout::stereo;
    measurement.findings.push_back(
        {FindingCode::loopbackDropped, {static_cast<double>(*loopback + 1)}});
}
} // namespace

Take::Take(Measurement samples, double secondsIntoFile)
    : measurement(std::move(samples)), startSeconds(secondsIntoFile),
      tracks(levelTracksOf(measurement.response.signal)),
      kind(classify(measurement.response.signal, tracks))
{
}

Take selectTake(Measurement recording)
{
    auto& signal = recording.response.signal;
    auto& findings = recording.findings;
    if (signal.numSamples() == 0)
        return Take(std::move(recording));
    if (!recording.isLayoutGiven)
        dropLoopback(recording);
    if (removeDcBuildUp(signal))
        findings.push_back({FindingCode::dcRemoved});

    const TakeFinder finder(signal);
    if (!finder.foundClap())
        return Take(std::move(recording));

    if (finder.needsCut())
        findings.push_back(finder.describeCut());

    if (const auto recovery = finder.gainRecovery())
    {
        undoGainRecovery(signal, *recovery);
        findings.push_back({FindingCode::gainControlUndone, {recovery->depthDb}});
    }
    else if (finder.isCompressed())
        findings.push_back({FindingCode::gainControlSuspected});
    if (!finder.needsCut())
        return Take(std::move(recording));

    const auto [from, to] = finder.span();
    for (auto& channel : signal.channels)
        channel = std::vector(channel.data() + from, channel.data() + to);
    const auto startSeconds = static_cast<double>(from) / signal.sampleRate;
    return Take(std::move(recording), startSeconds);
}
} // namespace tailfit
