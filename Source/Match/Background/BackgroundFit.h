#pragma once

#include "Match/Background/FineSpectrum.h"

namespace tailfit
{
/** A recording, told apart into what comes and goes and what stays. */
struct SoundAndBackground
{
    /** The mean power in each band while the sound lasts, less the background. */
    LocationBands soundPowers{};

    /** How long the sound lasts, which is 0 for silence. */
    double soundSeconds = 0;
    FineSpectrum fineSpectrum;

    /** How far its loud frames lie over its quiet ones, which is little in a steady noise. */
    double rangeDb = 0;
    Background background;
};

/** The room's decay times say how much of each pause its tail still fills.
    docs/internals/matcher.md has the method. */
SoundAndBackground separateBackground(const BandFrames& recording, const LocationBands& t60Seconds);

/** The same for a studio recording. Its pauses may have been cut out, so nothing is taken for
    background. */
SoundAndBackground measureCleanSound(const BandFrames& recording);
} // namespace tailfit
