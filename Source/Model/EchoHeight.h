#pragma once

#include "Dsp/Interpolation.h"
#include "Model/RoomModel.h"

namespace tailfit
{
/** Returns an echo's power over that of the tail around it, at any frequency. */
inline double echoHeightAt(const Echo& echo, double hz)
{
    const auto last = echoFrequenciesHz.size() - 1;
    const auto position = static_cast<double>(last) *
                          std::log(std::max(hz / echoFrequenciesHz[0], 1.0)) /
                          std::log(echoFrequenciesHz[last] / echoFrequenciesHz[0]);
    const auto [below, fraction] = locateInTable(echoFrequenciesHz.size(), position);
    return std::lerp(dbToPower(echo.heightsDb[below]), dbToPower(echo.heightsDb[below + 1]),
                     std::min(fraction, 1.0));
}

/** Returns the shortest burst that a band of this width can hold. */
constexpr double echoResolutionSeconds(double bandwidthHz)
{
    return 1 / bandwidthHz;
}
} // namespace tailfit
