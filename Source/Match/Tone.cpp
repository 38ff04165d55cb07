#include "Match/Tone.h"

#include "Dsp/BandPowers.h"
#include "Dsp/Error.h"
#include "Dsp/Interpolation.h"
#include "Match/Background/BackgroundFit.h"
#include "Playback/Levelling.h"
#include "Playback/OnLocation.h"
#include "Playback/ResponseMaker.h"
#include "Space/Channels.h"

#include <numeric>

namespace tailfit
{
namespace
{
/** One word is about this long. */
constexpr double shortestToneSeconds = 0.4;

/** These hold against the change of level. The boost has the tighter limit, because it also raises
    the input's noise. */
constexpr double deepestToneCutDb = -45, highestToneBoostDb = 18;

/** A band of the input is too weak to compare if it is this far below the whole. It gets the gain
    of its neighbour, or less. A lower limit would boost bands that hold only noise. */
constexpr double weakInputBandDb = -45;

/** The band of 500 Hz, from which the others are continued. */
constexpr size_t middleToneBand = 11;

/** From the band of 100 Hz up, the gains are fitted to the input's own harmonics. A wider limit
    suits that line better, and other lines worse. */
constexpr size_t firstVoicedBand = 4;
constexpr int numVoicingRounds = 2;
constexpr double mostVoicingDb = 4;

constexpr double shortestTailSeconds = 0.05, lowestOctaveDb = -100;

BandFrames framesOf(const RecordedSound& sound)
{
    BandFrames frames(sound.sampleRate);
    sound.stream([&](const Signal& block, double) { return frames.add(block); });
    return frames;
}

LocationBands tailSecondsOf(const RoomModel& room)
{
    const auto& bands = room.channels.front().bands;
    LocationBands seconds{};
    for (size_t b = 0; b < numLocationBands; ++b)
        seconds[b] =
            std::max(b < bands.size() ? DecayCurve(bands[b]).t30Seconds() : 0, shortestTailSeconds);
    return seconds;
}

/** The K-weighted power of a spectrum, times a constant. */
double loudnessOfBands(const LocationBands& powers)
{
    double sum = 1e-300;
    for (size_t b = 0; b < numLocationBands; ++b)
        sum += powers[b] * pinkWeight(bandCentreHz(b)) * bandCentreHz(b);
    return sum;
}

double loudnessThrough(LocationBands powers, const LocationBands& gains)
{
    std::ranges::transform(powers, gains, powers.begin(), std::multiplies());
    return loudnessOfBands(powers);
}

/** The power gain in each band of the room as it plays on an insert. */
LocationBands playedGains(const Room& room, const FineSpectrum& input)
{
    auto gains = bandPowerGains(makeResponse(room, Controls::asMeasured(), {.levelled = true}),
                                input.powers, input.binHz);
    for (auto& gain : gains)
        gain += 1e-30;
    return gains;
}

/** Returns a level for each octave, relative to their sum. */
std::vector<double> octaveLevelsDb(const LocationBands& powers)
{
    const auto sum = std::accumulate(powers.begin(), powers.end(), 1e-300);
    std::vector<double> levels(numOctaves);
    for (size_t b = 1; b < numLocationBands; ++b)
        levels[octaveOfBand(b)] += powers[b] / sum;
    for (auto& level : levels)
        level = std::max(powerToDb(level), lowestOctaveDb);
    return levels;
}

/** A preset may know its recording only by the relative levels of its octaves. The input then stays
    as loud as the room makes it. */
Location locationFromOctaves(Room room, const SoundAndBackground& input)
{
    Location location;
    for (size_t b = 1; b < numLocationBands; ++b)
    {
        const auto hz = bandCentreHz(b);
        const auto octave = std::clamp(std::log2(hz / octaveCentreHz(0)), 0.0, numOctaves - 1.0);
        location.soundPowers[b] =
            dbToPower(interpolateTable(room.estimate()->recordingDb, octave)) * bandWidthHz(b) / hz;
    }

    const auto playedLoudness = [&]
    { return loudnessThrough(input.soundPowers, playedGains(room, input.fineSpectrum)); };
    const auto present = playedLoudness();
    const auto scale = present / loudnessOfBands(location.soundPowers);
    for (auto& power : location.soundPowers)
        power *= scale;
    room.location = location;
    location.gainDb = powerToDb(present / playedLoudness());
    return location;
}

LocationBands toneGainsDb(const LocationBands& wanted, const LocationBands& powers)
{
    const auto levelDb = powerToDb(loudnessOfBands(wanted) / loudnessOfBands(powers));
    const auto weakest =
        dbToPower(weakInputBandDb) * std::accumulate(powers.begin(), powers.end(), 0.0);

    LocationBands gainsDb{};
    gainsDb.fill(levelDb);
    const auto choose = [&](size_t b, size_t neighbour)
    {
        const auto isWeak = powers[b] <= weakest;
        const auto highestDb = isWeak ? gainsDb[neighbour] : levelDb + highestToneBoostDb;
        gainsDb[b] = std::max(std::min(powerToDb(wanted[b] / (powers[b] + 1e-300)), highestDb),
                              levelDb + deepestToneCutDb);
    };
    choose(middleToneBand, middleToneBand);
    for (auto b = middleToneBand + 1; b < numLocationBands; ++b)
        choose(b, b - 1);
    for (auto b = middleToneBand; b-- > 1;)
        choose(b, b + 1);
    gainsDb[0] = gainsDb[1];
    return gainsDb;
}
} // namespace

Room withLocation(Room room, const RecordedSound& recording, const RecordedSound* dry)
{
    const auto heard = separateBackground(framesOf(recording), tailSecondsOf(room.model()));
    if (auto* estimate = std::get_if<RoomEstimate>(&room.origin))
        estimate->recordingDb = octaveLevelsDb(heard.soundPowers);
    room.location = {heard.soundPowers, heard.background};

    const auto source = dry != nullptr ? measureCleanSound(framesOf(*dry)) : heard;
    const auto gains = playedGains(room, source.fineSpectrum);
    room.location->gainDb =
        powerToDb(loudnessOfBands(source.soundPowers) / loudnessThrough(source.soundPowers, gains));
    return room;
}

bool canMatchTone(const Room& room)
{
    return room.location ||
           (room.estimate() != nullptr && room.estimate()->recordingDb.size() == numOctaves);
}

bool hasMatchedTone(const Room& room)
{
    return room.location && room.location->toneDb;
}

Room withoutMatchedTone(Room room)
{
    if (room.location)
        room.location->toneDb.reset();
    return room;
}

Room withMatchedTone(Room room, const RecordedSound& input)
{
    if (!canMatchTone(room))
        throw Error("only a room that was matched knows its recording's tone");

    const auto line = measureCleanSound(framesOf(input));
    if (line.soundSeconds < shortestToneSeconds)
        throw Error("the sound to match the tone of is silent, or shorter than a word");
    append(room.findings, input.findings());

    auto location = room.location ? *room.location : locationFromOctaves(room, line);
    const auto wantedDb = toneGainsDb(location.soundPowers, line.soundPowers);
    location.toneDb = wantedDb;
    room.location = std::move(location);

    // A voice fills a low band only at its harmonics, where the response may have a peak or a
    // slope.
    auto& toneDb = *room.location->toneDb;
    for (int round = 0; round < numVoicingRounds; ++round)
    {
        const auto reached = playedGains(room, line.fineSpectrum);
        for (auto b = firstVoicedBand; b < line.fineSpectrum.numBands; ++b)
            toneDb[b] = std::clamp(toneDb[b] + wantedDb[b] - powerToDb(reached[b]),
                                   wantedDb[b] - mostVoicingDb, wantedDb[b] + mostVoicingDb);
    }
    return room;
}
} // namespace tailfit
