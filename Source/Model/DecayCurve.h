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

    /** The integral of power() from a time on. */
    double remaining(double seconds) const;

    /** When remaining() falls to the given energy. */
    double secondsUntil(double remainingEnergy) const;

    /** All of the band's energy, the onset's included. */
    double totalEnergy() const;

    /** T30 as ISO 3382-1 would measure it. 0 for a silent band. */
    double t30Seconds() const;

private:
    double slopeEnergyAfter(double elapsed) const;
    double envelopeAt(double elapsed) const;

    BandDecay decay;

    struct EnvelopeTable
    {
        std::vector<float> values;
        double stepsPerWarp;
    };
    std::vector<EnvelopeTable> envelopeTables;

    // remaining() on a grid that widens with time, for as long as any envelope lasts.
    double gridKneeSeconds = 1, gridStep = 1;
    std::vector<double> gridSeconds, gridRemaining;
};

/** r at evenly spaced warped times, from 0 to the span. */
std::vector<float> tabulate(const Envelope& envelope);

/** The room's T30 near a frequency, over all channels. */
double decaySecondsAt(const RoomModel& room, double hz);

inline constexpr double longestResponseSeconds = 120;

/** How long a draw lasts: until every band has died away, up to longestResponseSeconds. */
double responseSeconds(const RoomModel& room);
} // namespace tailfit
