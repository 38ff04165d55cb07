#pragma once

#include "Head/HeadFilters.h"
#include "Model/Layout.h"

namespace tailfit
{
/** How a head is held. Positive angles turn it to the left and tilt it upwards. */
struct HeadPose
{
    double turnDegrees = 0, tiltDegrees = 0;

    /** Returns a direction in the room as the head has it. */
    Vector3 seen(const Vector3& direction) const;

    bool operator==(const HeadPose&) const = default;
};

/** The number of an input's channels that a head hears: all speakers, or the harmonics up to the
    third order. */
size_t numHeardChannels(const Layout& input);

/** Returns a pair of ear responses for each of those channels. A speaker is heard from its place,
    and as loud in both ears together as it would be in one. An LFE has no direction. */
std::vector<Signal> inputFilters(const HeadFilters& filters, const Layout& input,
                                 const HeadPose& pose);
} // namespace tailfit
