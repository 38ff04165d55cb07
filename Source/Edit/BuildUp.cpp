#include "Edit/BuildUp.h"

#include "Model/DecayCurve.h"

namespace tailfit
{
namespace
{
/** Echoes a second at the onset. A fit finds at most half of the first rate, and a designed plate
    or chamber has the second. Only a morph lies between them. */
constexpr double densestRoomRate = 2e4, diffuseOnsetRate = 1e6;

/** Each unit of Size above 1 adds this much to the time of the first sound, to the build-up and to
    the gap between the first echoes. The build-up is that of a chamber of 90 cubic metres. A wider
    gap makes a large size coarser, until its first echoes are heard as clicks. */
constexpr double onsetSecondsPerSize = 0.003, buildUpSecondsPerSize = 0.012,
                 echoGapSecondsPerSize = 0.0005;

double echoRateAtOnset(const EarlyModel& early)
{
    return early.imageRate * square(early.flightSeconds);
}

/** The share of a band's energy that is left after its rise. */
double shareAfterRise(const BandDecay& band, const EarlyModel& early)
{
    constexpr int numSteps = 32;
    const DecayCurve curve(band);
    const auto start = early.riseStartSeconds, end = early.riseEndSeconds;
    const auto step = (end - start) / numSteps;
    auto energy = curve.remaining(end);
    for (int i = 0; i < numSteps; ++i)
    {
        const auto from = start + step * i;
        energy += curve.energy(from, from + step) * square(sineRise(from + step / 2, start, end));
    }
    return (energy + 1e-100) / (curve.remaining(0) + 1e-100);
}
} // namespace

void resizeBuildUp(RoomModel& edited, const RoomModel& original, double size)
{
    const auto amount = square(sineRise(std::log(echoRateAtOnset(original.early) + 1),
                                        std::log(densestRoomRate), std::log(diffuseOnsetRate)));
    if (amount == 0)
        return;

    // What starts at once has nothing to multiply, so growth adds time.
    auto& early = edited.early;
    const auto growth = amount * std::max(size - 1, 0.0);
    early.riseStartSeconds = std::max(early.riseStartSeconds, growth * onsetSecondsPerSize);
    early.riseEndSeconds = std::max(early.riseEndSeconds, growth * buildUpSecondsPerSize);
    early.imageRate /= 1 + echoRateAtOnset(early) * growth * echoGapSecondsPerSize;

    for (size_t c = 0; c < edited.channels.size(); ++c)
        for (size_t b = 0; b < edited.channels[c].bands.size(); ++b)
        {
            // With nothing before it, a band's start is its time of flight through the plate.
            auto& band = edited.channels[c].bands[b];
            if (band.onsetEnergy == 0)
                band.startSeconds *= std::pow(size, amount);

            const auto lost = shareAfterRise(original.channels[c].bands[b], original.early) /
                              shareAfterRise(band, early);
            for (auto& slope : band.slopes)
                slope.power *= std::pow(lost, amount);
        }
}
} // namespace tailfit
