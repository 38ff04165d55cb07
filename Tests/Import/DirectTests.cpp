#include "Dsp/Statistics.h"
#include "Import/KeptResponse.h"
#include "Support/Catch.h"

namespace tailfit::test
{
namespace
{
/** A tail that starts 4 ms after the onset. */
Signal tailAlone(size_t numChannels)
{
    return padded(decayingNoise(keptRate, numChannels, 0.7, 0.5, 3), 0.004, 0);
}

Signal withPulse(Signal signal, double seconds, float gain)
{
    for (auto& channel : signal.channels)
        channel.at(toSamples(seconds, signal.sampleRate)) += gain;
    return signal;
}

Signal delayedChannel(Signal signal, size_t channel, double seconds)
{
    auto& samples = signal.channels.at(channel);
    std::ranges::rotate(samples, samples.end() -
                                     static_cast<ptrdiff_t>(toSamples(seconds, signal.sampleRate)));
    return signal;
}

/** The energy of a channel with Direct off, over that of the tail that it was made with. */
double wetExcessDb(const Room& room, size_t channel, Controls controls = Controls::asMeasured())
{
    const auto wet = heard(room, controls.set(Control::direct, Controls()[Control::direct]));
    return powerToDb(sumOfSquares(wet.channels.at(channel)) /
                     sumOfSquares(tailAlone(2).channels[channel]));
}
} // namespace

TEST_CASE("Direct off takes the direct sound from a channel where it is late")
{
    const auto keep = GENERATE(Keep::early, Keep::nothing, Keep::all);
    const auto delay = GENERATE(0.005, 0.03);
    CAPTURE(keep, delay);

    // The direct sound has eight times the energy of the tail.
    const auto room = savedFit(delayedChannel(withPulse(tailAlone(2), 0, 60), 1, delay), keep);
    CHECK(wetExcessDb(room, 0) == Approx(0).margin(1));
    CHECK(wetExcessDb(room, 1) == Approx(0).margin(keep == Keep::nothing ? 2 : 1));
}

TEST_CASE("The whole burst of a balloon is direct sound, and Direct on gives it back")
{
    const auto burst = changed(whiteNoise(keptRate, 2, 0.009, 7),
                               [](double x, double t) { return 8 * x * dbToGain(-1000 * t); });
    const auto file = plus(tailAlone(2), burst);
    const auto room = savedFit(file);
    for (const size_t channel : {0u, 1u})
    {
        CHECK(room.model().channels[channel].directEndSeconds == Approx(0.008).margin(0.002));
        CHECK(wetExcessDb(room, channel) == Approx(0).margin(1));
    }
    CHECK(spanLevelDb(heard(room), 0, 0.02) == Approx(spanLevelDb(file, 0, 0.02)).margin(0.3));
}

TEST_CASE("The floor's reflection of a pulse is no direct sound")
{
    const auto room = savedFit(withPulse(withPulse(tailAlone(2), 0, 60), 0.0045, 30));
    CHECK(room.model().channels[0].directEndSeconds == 0);
    CHECK(wetExcessDb(room, 0) > 3);
}
} // namespace tailfit::test
