#pragma once

#include "Model/RoomModel.h"

#include <span>

namespace tailfit
{
/** Factors on the time scale of a band's decay, and on that of its echoes. */
struct Stretch
{
    double decay = 1, size = 1;
};

/** Returns a band's envelopes stretched in time. Each is split into the shape of the decay and the
    pattern of the echoes, which have their own factors. The channel's echoes determine which peaks
    of a low band are echoes, and not the beating of its modes. */
std::vector<Envelope> stretchedEnvelopes(const BandDecay& band, double hz,
                                         std::span<const Echo> echoes, const Stretch& stretch);
} // namespace tailfit
