#pragma once

#include "Model/Vector3.h"

#include <array>
#include <vector>

namespace tailfit
{
/** A smooth function of direction, stored as the weights of x, y, z, xx, yy, zz, xy, xz, yz,
    |x|, |y| and |z|. B-format resolves only the first nine terms. The last three describe the
    wall losses of a rectangular room. */
using DirectionFunction = std::array<double, 12>;

/** The anisotropic late field in one octave (Badeau 2019). At time t after the onset, the
    relative level in decibels of the sound from direction u is

        levelDb(u) - decayDbPerSecond(u) * min(t, spanSeconds)
*/
struct DirectionalDecay
{
    DirectionFunction levelDb{}, decayDbPerSecond{};
    double spanSeconds = 0;
};

/** The directions from which sound arrives, as far as they are known. */
struct SoundField
{
    /** These run from octave 0 upwards, and the last also applies to all higher octaves. A
        diffuse field has none. */
    std::vector<DirectionalDecay> octaves;

    /** The direction of arrival of each reflection in the first channel, as a unit vector. It
        may be empty. */
    std::vector<Vector3> arrivals;

    /** The fraction of reflections that columns or furniture block at any one position. */
    double obstruction = 0;
};
} // namespace tailfit
