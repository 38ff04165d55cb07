#include "Model/DecayCurve.h"
#include "Restore/Measures.h"
#include "Restore/Restore.h"
#include "Space/Channels.h"

namespace tailfit::restore
{
namespace
{
/** A band this far below the strongest holds more leakage and handling noise than room. A wider
    range keeps more of the measurement, and lifts more of its flaws. */
constexpr double excitedRangeDb = 22;

/** A fall of this much from one band to the next, in the treble, is a loudspeaker's cut-off. */
constexpr double cutOffDb = 10, lowestCutOffHz = 4000;

/** Above this, a measurement holds the whistles of its equipment and the edge of its filters. */
constexpr double highestExcitedHz = 12700;

/** The strongest band is sought in this range. */
constexpr double lowestPeakHz = 160, highestPeakHz = 8000;

/** A bass band that falls in less than this share of the middle bands' time holds a thump of air on
    the microphone, or lost its tail in noise. A larger share also takes absorbent rooms. */
constexpr double thumpTimeShare = 0.4, highestThumpHz = 400;

/** The ranges over which the start, the body and the end of a decay are read. */
constexpr double earlyRangeDb = 10, bodyRangeDb = 20, lateRangeDb = 40;

/** The decay of a continuation is the mean of this many bands, which evens out their chance. */
constexpr size_t numSourceBands = 3;

/** In continued treble, the decay time falls as this power of frequency, about as in air. */
constexpr double trebleDecayExponent = 0.5;

/** From here up, an envelope is mostly the room's echoes, which other bands share. Below, it is
    mostly the beating of its own modes. A higher band needs a finer envelope still. */
constexpr double lowestEnvelopeForBassHz = 900, lowestEnvelopeForTrebleHz = 2800;

/** An envelope's times hold only in a band with about the same start. */
constexpr double sameStartSeconds = 0.003;

/** The longest decay, as a multiple of the middle's, up to each frequency. Lower limits would also
    take the warmth from halls and the brightness from tiled rooms. */
struct RingLimit
{
    double untilHz, ratio;
};
constexpr std::array<RingLimit, 4> ringLimits{{{180, 1.5}, {2800, 1.7}, {11000, 1.4}, {1e9, 1}}};

/** No decay shorter than this is heard as a ring, and the 25 Hz bands could hardly follow it. */
constexpr double shortestRingSeconds = 0.4;

struct BandRange
{
    size_t first, last;

    size_t nearest(size_t band) const { return std::clamp(band, first, last); }
    bool holds(size_t band) const { return nearest(band) == band; }
};

/** Returns the part of a range from 400 Hz to 2 kHz, or its bands that lie nearest to that. */
BandRange middleOf(const RoomModel& room, const BandRange& range)
{
    return {range.nearest(nearestBand(room, 400)), range.nearest(nearestBand(room, 2000))};
}

BandRange excitedBands(const RoomModel& room)
{
    const auto departures = departuresDb(room);
    auto peak = nearestBand(room, lowestPeakHz);
    for (auto b = peak; b <= nearestBand(room, highestPeakHz); ++b)
        peak = departures[b] > departures[peak] ? b : peak;

    // A notch of one band, as at a loudspeaker's crossover, does not end the range.
    const auto floorDb = departures[peak] - excitedRangeDb;
    const auto louderDb = [&](size_t b)
    { return std::max(departures[b], departures[std::min(b + 1, departures.size() - 1)]); };
    const auto endsAtCutOff = [&](size_t b)
    { return bandCentreHz(b) > lowestCutOffHz && louderDb(b + 1) < departures[b] - cutOffDb; };
    BandRange range{peak, peak};
    while (range.last < nearestBand(room, highestExcitedHz) && louderDb(range.last + 1) > floorDb &&
           !endsAtCutOff(range.last))
        ++range.last;
    while (range.first > firstAudibleBand && louderDb(range.first - 2) > floorDb)
        --range.first;

    const auto middle = middleOf(room, range);
    for (const auto rangeDb : {earlyRangeDb, lateRangeDb})
    {
        const auto thumpSeconds =
            thumpTimeShare * decaySecondsOver(room, middle.first, middle.last, rangeDb);
        for (auto b = range.first; b < nearestBand(room, highestThumpHz) && b < range.last; ++b)
            if (decaySecondsOver(room, b, b, rangeDb) < thumpSeconds)
                range.first = b + 1;
    }
    return range;
}

/** Gives a band one slope, which holds this energy from time zero on. */
void setPlainDecay(BandDecay& band, double energy, double directEnergy, double t60Seconds)
{
    const auto rate = sixtyDecibels / t60Seconds;
    const auto afterOnset = energy * std::exp(-rate * band.startSeconds);
    band.slopes = {{afterOnset * rate, t60Seconds}};
    band.envelopes.clear();
    band.onsetEnergy = directEnergy + energy - afterOnset;
}

void stretch(BandDecay& band, double factor)
{
    // The envelope stays, so that its echoes keep their times.
    const auto energy = DecayCurve(band).remaining(0);
    for (auto& slope : band.slopes)
        slope.t60Seconds *= factor;
    const auto gain = energy / DecayCurve(band).remaining(0);
    for (auto& slope : band.slopes)
        slope.power *= gain;
}

void continueBand(ChannelModel& channel, size_t b, size_t edge, double edgeSeconds)
{
    const auto& source = channel.bands[edge];
    auto& band = channel.bands[b];
    const auto factor =
        b > edge ? std::pow(bandCentreHz(edge) / bandCentreHz(b), trebleDecayExponent) : 1;
    if (bandCentreHz(edge) >= (b > edge ? lowestEnvelopeForTrebleHz : lowestEnvelopeForBassHz) &&
        std::abs(band.startSeconds - source.startSeconds) < sameStartSeconds)
    {
        band = source;
        stretch(band, factor);
        scalePower(band, factor);
        return;
    }

    const auto direct = channel.reflections.empty()
                            ? 0
                            : dbToPower(channel.reflections.front().gainsDb[octaveOfBand(edge)]);
    setPlainDecay(band, factor * reverberantEnergy(channel, edge),
                  factor * std::min(direct, source.onsetEnergy), factor * edgeSeconds);
}

/** Reflections and echoes continue as at the range's ends. Modes and colour outside it go. */
void continueDetail(ChannelModel& channel, const RoomModel& room, const BandRange& range)
{
    const BandRange octaves{octaveOfBand(range.first), octaveOfBand(range.last)};
    for (auto& reflection : channel.reflections)
        for (size_t octave = 0; octave < numOctaves; ++octave)
        {
            const auto edge = octaves.nearest(octave);
            const auto fallDb =
                powerToDb(2) * trebleDecayExponent * (std::max(octave, edge) - edge);
            reflection.gainsDb[octave] = reflection.gainsDb[edge] - static_cast<float>(fallDb);
        }

    const auto isExcited = [&](double hz) { return range.holds(nearestBand(room, hz)); };
    for (auto& echo : channel.echoes)
        for (auto i = echoFrequenciesHz.size() - 1; i-- > 0;)
            if (nearestBand(room, echoFrequenciesHz[i]) < range.first)
                echo.heightsDb[i] = echo.heightsDb[i + 1];

    std::erase_if(channel.modes, [&](const Mode& mode) { return !isExcited(mode.hz); });
    for (auto* levels : {&channel.colour.earlyDb, &channel.colour.lateDb})
        for (size_t s = 0; s < levels->size(); ++s)
            if (!isExcited(colourEdgeHz(static_cast<double>(s) + 0.5)))
                (*levels)[s] = 0;
}
} // namespace

void continueUnexcitedBands(RoomModel& room)
{
    const auto range = excitedBands(room);
    const auto lowSeconds = decaySecondsOver(
        room, range.first, range.nearest(range.first + numSourceBands - 1), bodyRangeDb);
    const auto highSeconds = decaySecondsOver(room, range.nearest(range.last + 1 - numSourceBands),
                                              range.last, bodyRangeDb);

    for (auto& channel : room.channels)
    {
        for (size_t b = 0; b < channel.bands.size(); ++b)
            if (!range.holds(b))
                continueBand(channel, b, range.nearest(b),
                             b < range.first ? lowSeconds : highSeconds);
        continueDetail(channel, room, range);
    }
    for (size_t b = 0; b < room.coherence.size(); ++b)
        room.coherence[b] = room.coherence[range.nearest(b)];
}

void shortenRinging(RoomModel& room)
{
    const auto numBands = numBandsAt(room.sampleRate);
    const auto middle = middleOf(room, {0, numBands - 1});
    const auto middleSeconds = decaySecondsOver(room, middle.first, middle.last, lateRangeDb);
    const auto limitAt = [&](double hz)
    {
        const auto ratio = std::ranges::upper_bound(ringLimits, hz, {}, &RingLimit::untilHz)->ratio;
        return std::max(ratio * middleSeconds, shortestRingSeconds);
    };

    for (size_t b = 0; b < numBands; ++b)
    {
        const auto limit = limitAt(bandCentreHz(b));
        if (decaySecondsOver(room, b, b, lateRangeDb) <= limit)
            continue;

        const auto seconds =
            std::clamp(decaySecondsOver(room, b, b, earlyRangeDb), middleSeconds, limit);
        for (auto& channel : room.channels)
        {
            auto& band = channel.bands[b];
            const auto energy = reverberantEnergy(channel, b);
            setPlainDecay(band, energy, DecayCurve(band).totalEnergy() - energy, seconds);
            for (auto& mode : channel.modes)
                if (nearestBand(room, mode.hz) == b)
                    mode.t60Seconds = std::min(mode.t60Seconds, seconds);
        }
    }

    // Above the bass, a lone mode may outlast its band: that is how a plate or a tunnel is known.
    for (auto& channel : room.channels)
        for (auto& mode : channel.modes)
            if (mode.hz < highestThumpHz)
                mode.t60Seconds = std::min(mode.t60Seconds, limitAt(mode.hz));
}
} // namespace tailfit::restore
