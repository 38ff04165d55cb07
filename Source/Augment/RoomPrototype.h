#pragma once

#include "Model/Room.h"

#include <span>

namespace tailfit
{
using OctaveLevelsDb = std::array<double, numOctaves>;

/** What new rooms inherit from a real one. It has neither the colour of the loudspeaker or balloon
    that measured the room, nor any of the measurement's samples or resonances, which every new room
    would share. */
struct RoomPrototype
{
    /** The reverberation. Each band starts at time zero, and has an energy of 1. */
    std::vector<BandDecay> bands;
    std::vector<double> bandT30Seconds;

    /** The energy of the reverberation over that of the direct sound. */
    OctaveLevelsDb reverberantDb{};

    /** The strongest after the direct sound. Their gains are relative to the reverberation. */
    std::vector<Reflection> reflections;
    EarlyModel early;

    /** These are broadband, with a direct sound of flat spectrum. */
    double t30Seconds = 0, directRatioDb = 0;
};

/** Returns the prototype of a room as an omnidirectional microphone hears it, with the bands of a
    sample rate. Throws Error for an effect, a filter or a room with no decay. */
RoomPrototype prototypeOf(const Room& room, double sampleRate);

/** Returns it with one exponential decay in each band, with no reflections and no gap before them.
    The bands' decay times and levels keep a share of their spread, from 0 to 1. */
RoomPrototype withPlainDecay(RoomPrototype prototype, double spreadShare);

/** Interpolates between the octaves' centres, and holds the first and the last. */
double levelAt(const OctaveLevelsDb& levelsDb, double hz);

/** Returns the broadband T30 of exponential bands with these times and levels, after a direct sound
    of this ratio. */
double broadbandT30Seconds(std::span<const double> bandT30Seconds, const OctaveLevelsDb& levelsDb,
                           double directRatioDb);
} // namespace tailfit
