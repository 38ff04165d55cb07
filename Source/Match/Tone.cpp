#include "Match/Tone.h"

#include "Dsp/BandPowers.h"
#include "Dsp/Error.h"
#include "Dsp/Interpolation.h"
#include "Files/Text.h"
#include "Match/Background/BackgroundFit.h"
#include "Playback/Levelling.h"
#include "Playback/OnLocation.h"
#include "Playback/ResponseMaker.h"
#include "Space/Channels.h"

#include <numeric>
#include <utility>

namespace tailfit
{
namespace
{
/** One word is about this long. */
constexpr double shortestToneSeconds = 0.4;

/** A line rises this far over its pauses, and is raised by no more than this. A tone that was taken
    from a mere pause would make the line itself deafening. */
constexpr double leastLineRangeDb = 6, highestToneLevelDb = 30;

/** These hold against the change of level. The boost has the tighter limit, because it also raises
    the input's noise. */
constexpr double deepestToneCutDb = -45, highestToneBoostDb = 18;

/** A band of the input is too weak to compare if it is this far below the whole. It gets the gain
    of its neighbour, or less. A lower limit would boost bands that hold only noise. */
constexpr double weakInputBandDb = -45;

/** The band of 500 Hz, from which the others are continued. */
constexpr size_t middleToneBand = 11;

/** A band's level in a line of one second is taken to be this far from the voice's own, and twice
    as far below 500 Hz. The error falls with the square of the length, so that from about 5 s on
    the line is believed. A room and a microphone change by about the step from one band to the
    next. */
constexpr double wordErrorDb = 20, toneStepDb = 4;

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

/** Returns where a band lies among the octaves. */
double octavePlaceOf(size_t band)
{
    return std::clamp(std::log2(std::max(bandCentreHz(band), 1.0) / octaveCentreHz(0)), 0.0,
                      numOctaves - 1.0);
}

/** A preset may know its recording only by the relative levels of its octaves. The input then stays
    as loud as the room makes it. */
Location locationFromOctaves(Room room, const SoundAndBackground& input)
{
    Location location;
    for (size_t b = 1; b < numLocationBands; ++b)
    {
        const auto hz = bandCentreHz(b);
        location.soundPowers[b] =
            dbToPower(interpolateTable(room.estimate()->recordingDb, octavePlaceOf(b))) *
            bandWidthHz(b) / hz;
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

/** In format version 2, a tone is part of the model. The direct sound of a blind match is flat, so
    its gains are that tone. */
bool hasColouredModel(const Room& room)
{
    const auto& channels = room.model().channels;
    return canMatchTone(room) && std::holds_alternative<Modelled>(room.sound) &&
           std::ranges::all_of(channels, hasAddedDirect) &&
           channels.front().reflections.front().gainsDb != Reflection().gainsDb;
}

void removeColour(RoomModel& room)
{
    for (auto& channel : room.channels)
    {
        const auto gainsDb = std::exchange(channel.reflections.front().gainsDb, {});
        for (size_t b = 0; b < channel.bands.size(); ++b)
            scalePower(channel.bands[b], dbToPower(-interpolateTable(gainsDb, octavePlaceOf(b))));
    }
}

LocationBands toneGainsDb(const LocationBands& wanted, const LocationBands& powers)
{
    const auto levelDb = powerToDb(loudnessOfBands(wanted) / loudnessOfBands(powers));
    if (levelDb > highestToneLevelDb)
        throw Error("the sound to match the tone of is " + withDecimals(levelDb, 0) +
                    " dB quieter than the recording, so turn it up first");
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

/** A short line has only some pitches and some vowels, and its gains would suit no other. This
    returns the likeliest gains, if they are a random walk from band to band. */
LocationBands smoothedForWords(const LocationBands& gainsDb, double lineSeconds)
{
    constexpr int numSweeps = 100;
    auto smoothed = gainsDb;
    for (int sweep = 0; sweep < numSweeps; ++sweep)
        for (size_t b = 1; b + 1 < numLocationBands; ++b)
        {
            const auto errorDb = (b < middleToneBand ? 2 : 1) * wordErrorDb / square(lineSeconds);
            const auto pull = square(errorDb / toneStepDb);
            smoothed[b] =
                (gainsDb[b] + pull * (smoothed[b - 1] + smoothed[b + 1])) / (1 + 2 * pull);
        }
    return smoothed;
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
    return room.location ? room.location->toneDb.has_value() : hasColouredModel(room);
}

Room withoutMatchedTone(Room room)
{
    if (room.location)
        room.location->toneDb.reset();
    else if (hasColouredModel(room))
        removeColour(std::get<Modelled>(room.sound).model);
    return room;
}

Room withMatchedTone(Room room, const RecordedSound& input)
{
    if (!canMatchTone(room))
        throw Error("only a room that was matched knows its recording's tone");

    const auto line = measureCleanSound(framesOf(input));
    if (line.soundSeconds < shortestToneSeconds)
        throw Error("the sound to match the tone of is silent, or shorter than a word");
    if (line.rangeDb < leastLineRangeDb)
        throw Error("the sound to match the tone of is steady, like the noise of a pause");
    append(room.findings, input.findings());
    room = withoutMatchedTone(std::move(room));

    auto location = room.location ? *room.location : locationFromOctaves(room, line);
    const auto wantedDb =
        smoothedForWords(toneGainsDb(location.soundPowers, line.soundPowers), line.soundSeconds);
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
