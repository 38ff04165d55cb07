#include "Match/Tone.h"

#include "Dsp/Error.h"
#include "Dsp/Interpolation.h"
#include "Match/LongTermSpectrum.h"
#include "Model/DecayCurve.h"
#include "Space/Channels.h"

#include <utility>

namespace tailfit
{
namespace
{
using OctaveGains = std::array<double, numOctaves>;

constexpr double toneSegmentSeconds = 13, shortestToneSeconds = 1;

/** The boost has the tighter limit, because it also raises the input's noise. */
constexpr double deepestToneCutDb = -30, highestToneBoostDb = 12;

/** An octave of the input this far below the whole is too weak to compare. It gets the gain of its
    neighbour, or less. A lower limit would boost octaves that hold only noise. */
constexpr double weakInputOctaveDb = -35;

/** The octave of 500 Hz, from which the others are continued. */
constexpr size_t middleOctave = 4;

/** Each round corrects what interpolation between the octaves' centres left over. */
constexpr int numToneRounds = 3;

double gainDbAt(const OctaveGains& gainsDb, double octave)
{
    return interpolateTable(gainsDb, std::clamp(octave, 0.0, numOctaves - 1.001));
}

/** A matched room's direct sound is flat, so its gains are the room's whole colour. */
RoomModel withColour(RoomModel room, const OctaveGains& gainsDb)
{
    for (auto& channel : room.channels)
    {
        auto& direct = channel.reflections.front().gainsDb;
        OctaveGains changesDb{};
        for (size_t octave = 0; octave < numOctaves; ++octave)
        {
            changesDb[octave] = gainsDb[octave] - direct[octave];
            direct[octave] = static_cast<float>(gainsDb[octave]);
        }
        for (size_t band = 0; band < channel.bands.size(); ++band)
        {
            const auto octave = std::log2(std::max(bandCentreHz(band), 1.0) / octaveCentreHz(0));
            scalePower(channel.bands[band], dbToPower(gainDbAt(changesDb, octave)));
        }
    }
    return room;
}

std::vector<double> inputLevelsDb(const RecordedSound& input)
{
    LongTermSpectrum spectrum;
    Signal waiting;
    double seconds = 0;
    input.stream(
        [&](const Signal& block, double)
        {
            seconds += block.seconds();
            appendBlock(waiting, block);
            if (waiting.seconds() >= toneSegmentSeconds)
                spectrum.add(std::exchange(waiting, {}));
            return true;
        });
    if (waiting.numSamples() > 0)
        spectrum.add(waiting);
    auto levels = spectrum.levelsDb();
    if (levels.empty() || seconds < shortestToneSeconds)
        throw Error("the sound to match the tone of is silent, or shorter than a second");
    return levels;
}

/** Returns gains at the octaves' centres whose interpolation has the wanted mean in each octave. */
OctaveGains centreGains(const OctaveGains& wantedDb)
{
    auto gainsDb = wantedDb;
    for (auto round = 0; round < numToneRounds; ++round)
    {
        const auto before = gainsDb;
        for (size_t octave = 0; octave < numOctaves; ++octave)
        {
            const auto centre = static_cast<double>(octave);
            const auto meanDb =
                (gainDbAt(before, centre - 0.25) + gainDbAt(before, centre + 0.25)) / 2;
            gainsDb[octave] = std::clamp(before[octave] + wantedDb[octave] - meanDb,
                                         deepestToneCutDb, highestToneBoostDb);
        }
    }
    return gainsDb;
}
} // namespace

bool canMatchTone(const Room& room)
{
    const auto& channels = room.model().channels;
    return room.estimate() != nullptr && room.estimate()->recordingDb.size() == numOctaves &&
           std::holds_alternative<Modelled>(room.sound) && !channels.empty() &&
           std::ranges::all_of(channels, hasAddedDirect);
}

bool hasMatchedTone(const Room& room)
{
    return canMatchTone(room) &&
           room.model().channels.front().reflections.front().gainsDb != Reflection().gainsDb;
}

Room withoutMatchedTone(Room room)
{
    if (canMatchTone(room))
        std::get<Modelled>(room.sound).model = withColour(room.model(), {});
    return room;
}

Room withMatchedTone(Room room, const RecordedSound& input)
{
    if (!canMatchTone(room))
        throw Error("only a room that was matched blindly knows its recording's tone");

    room = withoutMatchedTone(std::move(room));
    const auto inputDb = inputLevelsDb(input);
    append(room.findings, input.findings());
    const auto energies = octaveEnergies(room.model());
    const auto ownDb = [&](size_t o)
    { return powerToDb(energies[o].direct + energies[o].reverberant); };

    // Both spectra add up to 1, so the input keeps its level.
    OctaveGains wantedDb{};
    const auto choose = [&](size_t octave, size_t neighbour)
    {
        const auto db = room.estimate()->recordingDb[octave] - inputDb[octave] - ownDb(octave) +
                        ownDb(middleOctave);
        const auto highestDb =
            inputDb[octave] < weakInputOctaveDb ? wantedDb[neighbour] : highestToneBoostDb;
        wantedDb[octave] = std::max(std::min(db, highestDb), deepestToneCutDb);
    };
    choose(middleOctave, middleOctave);
    for (auto octave = middleOctave + 1; octave < numOctaves; ++octave)
        choose(octave, octave - 1);
    for (auto octave = middleOctave; octave-- > 0;)
        choose(octave, octave + 1);
    std::get<Modelled>(room.sound).model = withColour(room.model(), centreGains(wantedDb));
    return room;
}

std::array<OctaveEnergy, numOctaves> octaveEnergies(const RoomModel& room)
{
    std::array<OctaveEnergy, numOctaves> energies;
    for (size_t octave = 0; octave < numOctaves && !room.channels.empty(); ++octave)
    {
        const auto& channel = room.channels.front();
        const auto band = numBandsAt(2 * octaveCentreHz(octave));
        if (band >= channel.bands.size())
            break;
        const auto& decay = channel.bands[band];
        energies[octave] = {
            hasAddedDirect(channel) ? dbToPower(channel.reflections.front().gainsDb[octave])
                                    : decay.onsetEnergy,
            DecayCurve(decay).remaining(std::max(room.early.riseEndSeconds, decay.startSeconds))};
    }
    return energies;
}
} // namespace tailfit
