#pragma once

/* Finds clicks and holes that the controls have put into a room's tail.

       const auto flaws = findTailFlaws(request);
       INFO(flaws.text());
       CHECK_FALSE(flaws.isAudible());
*/

#include "Playback/ResponseMaker.h"

#include <string>

namespace tailfit::test
{
/** By how much the worst click and the worst hole exceed what the room had near that time, or what
    noise has by chance. Times are after the onset. */
struct TailFlaws
{
    double clickDb = 0, clickSeconds = 0, holeDb = 0, holeSeconds = 0;

    bool isAudible() const;
    std::string text() const;
};

/** A draw of a room without edits, and the factor by which the edits move its echoes. */
struct PlainDraw
{
    Signal signal;
    double size = 1;
};

/** Compares the first two channels of an edited draw with the rooms that it came from. With no
    rooms, it is compared with noise. Flaws count from 55 ms until the tail has fallen by 50 dB. */
TailFlaws findTailFlaws(const Signal& edited, std::span<const PlainDraw> rooms,
                        double fromSeconds = 0);

/** Draws the request, and its rooms without edits, and compares them. */
TailFlaws findTailFlaws(const ResponseRequest& request, double fromSeconds = 0);

/** Returns the time and height of the highest burst between two times in the first channel. */
std::pair<double, double> highestBurst(const Signal& response, double fromSeconds,
                                       double toSeconds);
} // namespace tailfit::test
