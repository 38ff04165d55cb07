#pragma once

#include "Match/Background/BandFrames.h"

namespace tailfit
{
/** Finds the tones that go on through a sound and its pauses alike, from the lowest up. Only the
    frames that are marked are read. */
std::vector<HumLine> fitHum(const BandFrames& sound, const std::vector<bool>& isUsed);

/** Returns the power that these tones put into each band of a frame. */
LocationBands humInBands(std::span<const HumLine> hum, double binHz);
} // namespace tailfit
