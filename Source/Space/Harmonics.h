#pragma once

#include "Model/Layout.h"

namespace tailfit
{
/** Returns the gain of each channel of an Ambisonic layout for a plane wave from a direction, which
    is a unit vector. */
std::vector<double> encodingGains(const Layout& layout, const Vector3& direction);
} // namespace tailfit
