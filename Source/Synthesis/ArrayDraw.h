#pragma once

#include "Space/ArrayRoom.h"
#include "Synthesis/Draw.h"

namespace tailfit
{
/** Two signals that add up to a response. The nearest sensor has its onset at leadSeconds. */
struct ArrayDraw
{
    /** This is short, and silent if the room has no direct sound. */
    Signal direct;
    Signal reverberant;

    /** By sensor, how much later its onset is. */
    std::vector<double> delaysSeconds;
};

/** Draws the diffuse sound as plane waves. The direct sound and the early reflections are added
    afterwards, so that conditioning cannot change them. The options must give a sample rate. */
ArrayDraw drawArray(const ArrayRoom& room, const DrawOptions& options,
                    const Progress& progress = {});
} // namespace tailfit
