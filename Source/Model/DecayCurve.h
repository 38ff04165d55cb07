#pragma once

#include "Model/RoomModel.h"

namespace tailfit
{
/** A BandDecay made ready to be read at many times. Times are after the onset. */
class DecayCurve
{
public:
    explicit DecayCurve(const BandDecay& band);

    /** The power of slopes and envelopes. Before the band's start it is the power at the start. */
    double power(double seconds) const;

    /** The integral of power() between two times. */
    double energy(double fromSeconds, double toSeconds) const;

    /** All of the band's energy, the onset's included. */
    double totalEnergy() const;

    /** T30 as ISO 3382-1 would measure it. 0 for a silent band. */
    double t30Seconds() const;

private:
    BandDecay decay;
    std::vector<std::vector<float>> envelopeTables;
};

/** The room's T30 near a frequency, over all channels. */
double decaySecondsAt(const RoomModel& room, double hz);

/** How long a draw lasts: until every band has died away. */
double responseSeconds(const RoomModel& room);
} // namespace tailfit
