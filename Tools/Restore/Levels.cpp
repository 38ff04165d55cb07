#include "Restore/Measures.h"
#include "Restore/Restore.h"
#include "Space/Channels.h"

namespace tailfit::restore
{
namespace
{
/** How far a band may lie from the typical spectrum. A wider corridor keeps more of a room's own
    colour, and leaves more to balancing, which stops at 12 dB and at 4 kHz. */
constexpr double colourCorridorDb = 5;

/** Above the corner, the corridor's floor falls further, since the air darkens a large room. */
constexpr double darkCornerHz = 4000, darkDbPerOctave = 3;

/** Nothing above this is lifted by more than the band below it. */
constexpr double highestLiftedHz = 16000;

/** The highest levels of the bands at 0 and 25 Hz against that at 50 Hz. Lower ones would thin the
    lowest notes of a bass or an organ. */
constexpr std::array<double, firstAudibleBand> rumbleDb{-36, -14};

/** The sides may differ by this much in any octave, which is about the least that is heard. */
constexpr double sideDifferenceDb = 0.7;

/** Filters a channel by a gain for each band. */
void equalise(ChannelModel& channel, const RoomModel& room, std::span<const double> gainsDb)
{
    for (size_t b = 0; b < channel.bands.size(); ++b)
        scalePower(channel.bands[b], dbToPower(gainsDb[b]));

    // The bands must still hold the energy of the modes and reflections, so each of those takes
    // the lowest gain of the bands that it lies in.
    for (auto& mode : channel.modes)
    {
        const auto b = nearestBand(room, mode.hz);
        const auto next =
            mode.hz < bandCentreHz(b) ? b - 1 : std::min(b + 1, channel.bands.size() - 1);
        mode.amplitude *= dbToGain(std::min(gainsDb[b], gainsDb[next]));
    }
    for (size_t octave = 0; octave < numOctaves; ++octave)
    {
        auto lowestDb = gainsDb[nearestBand(room, octaveCentreHz(octave))];
        for (size_t b = 1; b < gainsDb.size(); ++b)
            if (octaveOfBand(b) == octave)
                lowestDb = std::min(lowestDb, gainsDb[b]);
        for (auto& reflection : channel.reflections)
            reflection.gainsDb[octave] += static_cast<float>(lowestDb);
    }
}
} // namespace

void removeSourceColour(RoomModel& room)
{
    const auto departures = departuresDb(room);
    const auto centreDb = medianOf(
        std::span(departures).first(nearestBand(room, darkCornerHz) + 1).subspan(firstAudibleBand));

    std::vector<double> gainsDb(departures.size());
    for (auto b = firstAudibleBand; b < gainsDb.size(); ++b)
    {
        const auto hz = bandCentreHz(b), db = departures[b] - centreDb;
        const auto darkDb = darkDbPerOctave * std::log2(std::max(hz / darkCornerHz, 1.0));
        gainsDb[b] = std::clamp(db, -colourCorridorDb - darkDb, colourCorridorDb) - db;
        if (hz > highestLiftedHz)
            gainsDb[b] = std::min(gainsDb[b], gainsDb[b - 1]);
    }
    std::fill_n(gainsDb.begin(), firstAudibleBand, gainsDb[firstAudibleBand]);
    for (auto& channel : room.channels)
        equalise(channel, room, gainsDb);
}

void turnDownRumble(RoomModel& room)
{
    const auto departures = departuresDb(room);
    std::vector<double> gainsDb(departures.size());
    for (size_t b = 0; b < firstAudibleBand; ++b)
        gainsDb[b] = std::min(departures[firstAudibleBand] + rumbleDb[b] - departures[b], 0.0);
    for (auto& channel : room.channels)
        equalise(channel, room, gainsDb);
}

void centreSides(RoomModel& room)
{
    if (room.layout != Layout::stereo)
        return;

    auto &left = room.channels[0], &right = room.channels[1];
    std::vector<double> leftDb, rightDb;
    for (size_t b = 0; b < left.bands.size(); ++b)
    {
        double differenceDb = 0, count = 0;
        for (auto near = b - std::min<size_t>(b, 1); near <= b + 1 && near < left.bands.size();
             ++near)
        {
            differenceDb +=
                powerToDb(reverberantEnergy(left, near) / reverberantEnergy(right, near));
            count += 1;
        }
        differenceDb /= count;
        const auto excessDb =
            differenceDb - std::clamp(differenceDb, -sideDifferenceDb, sideDifferenceDb);
        leftDb.push_back(-excessDb / 2);
        rightDb.push_back(excessDb / 2);
    }
    equalise(left, room, leftDb);
    equalise(right, room, rightDb);
}
} // namespace tailfit::restore
