#pragma once

#include "Fit/Subband/BankFit.h"
#include "Model/RoomModel.h"

#include <span>

namespace tailfit
{
/** Finds the bursts that stand out of a channel's tail, in order of time. They are too short for
    the bands' envelopes, whose cells widen with time. The fitted bands give the time at which the
    tail sinks into the noise, after which a burst is no echo. */
std::vector<Echo> fitEchoes(const BankFit& bank, size_t channel, std::span<const BandDecay> bands,
                            double usableSeconds);
} // namespace tailfit
