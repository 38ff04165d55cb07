#pragma once

#include "Training/Chance.h"

#include <string>

namespace tailfit::training
{
/** Returns a pattern played on a few random drums. */
Samples synthesiseDrums(size_t length, Chance& chance);

/** Returns a pattern of these hits, each at a slightly different pitch and level. */
Samples playDrums(const std::vector<Samples>& hits, size_t length, Chance& chance);

/** Returns a melody that is sung, blown or plucked, with vibrato and glides. */
Samples synthesiseMelody(size_t length, Chance& chance);

/** A score is a series of unrelated pieces of this length. */
inline constexpr double pieceSeconds = 10;

/** Returns a General MIDI file of random drum patterns, or of melodies and chords. */
std::string makeScore(bool isDrums, int numPieces, Chance& chance);
} // namespace tailfit::training
