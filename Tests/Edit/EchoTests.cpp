// The direct sound and the echoes, from a made-up measurement through the fit and the edits.

#include "Edit/Edits.h"
#include "Edit/TailFlaws.h"
#include "Space/SpaceFixtures.h"
#include "Support/Catch.h"
#include "Support/Fixtures.h"
#include "Synthesis/Draw.h"

namespace tailfit::test
{
namespace
{
constexpr double echoRate = 24000;

/** A tail of 1.5 s with bursts of 3 ms at the given times. */
Signal tailWithBursts(const std::vector<double>& times, double heightDb)
{
    auto signal = decayingNoise(echoRate, 1, 2, 1.5, 4);
    auto& samples = signal.channels[0];
    samples.front() = 30;
    for (const auto seconds : times)
        for (auto n = toSamples(seconds - 0.0015, echoRate);
             n < toSamples(seconds + 0.0015, echoRate); ++n)
            samples[n] *= static_cast<float>(dbToGain(heightDb));
    samples.insert(samples.begin(), toSamples(leadSeconds, echoRate), 0);
    return signal;
}

Modelled modelledRoomOf(const Signal& signal, Layout layout = Layout::mono)
{
    return modelledOf(importedModel({{signal, layout}}, Keep::nothing));
}
} // namespace

TEST_CASE("A late echo keeps its time and height, and follows Size but not Decay")
{
    const auto measured = tailWithBursts({0.35}, 14);
    const auto room = modelledRoomOf(measured);
    const auto heightDb = highestBurst(measured, 0.1, 1).second;
    for (const auto& [decay, size] :
         {std::pair{1.0f, 1.0f}, {0.5f, 1.0f}, {2.0f, 1.0f}, {1.0f, 2.0f}, {0.5f, 0.5f}})
    {
        CAPTURE(decay, size);
        const auto drawn =
            draw(edit(room, Controls().set(Control::decay, decay).set(Control::size, size))).signal;
        const auto [seconds, db] = highestBurst(drawn, 0.1, 1);
        CHECK(seconds == Approx(0.35 * size).margin(0.002 * size + 0.001));
        CHECK(db == Approx(heightDb).margin(size < 1 ? 4 : 2.5));
    }
    CHECK(highestBurst(draw(edit(room, Controls().set(Control::character, 0))).signal, 0.1, 1)
              .second < 5);
}

TEST_CASE("The low octaves of a slap stay with it when Decay changes")
{
    const auto room = modelledRoomOf(tailWithBursts({0.2}, 24));
    const auto drawn = draw(edit(room, Controls().set(Control::decay, 2))).signal;
    const Signal low{echoRate, {filterBand(drawn.channels[0], echoRate, {200, 560})}};
    const auto levelDb = [&](double seconds)
    { return energyDbOf(partOf(low, 0, seconds - 0.025, seconds + 0.025)); };
    CHECK(levelDb(0.2) > levelDb(0.13) + 4);
    CHECK(levelDb(0.4) < levelDb(0.3) + 1);
}

TEST_CASE("Every beat of a flutter is kept, and plain noise has next to no echoes")
{
    std::vector<double> times(16);
    for (size_t beat = 0; beat < times.size(); ++beat)
        times[beat] = 0.2 + 0.04 * static_cast<double>(beat);
    const auto drawn = draw(modelledRoomOf(tailWithBursts(times, 8))).signal;
    for (const auto seconds : times)
        CHECK(highestBurst(drawn, seconds - 0.02, seconds + 0.02).first ==
              Approx(seconds).margin(0.0025));

    CHECK(modelledRoomOf(tailWithBursts({}, 0)).model.channels[0].echoes.size() <= 3);
}

TEST_CASE("A modelled direct sound keeps its sign and delay in every channel")
{
    // The loudspeaker rings, so its largest sample has another sign in each channel.
    const auto layout = GENERATE(Layout::stereo, Layout::fuma);
    const std::array gains{0.7, -0.9, 0.5, -0.4};
    auto measured = decayingNoise(48000, numChannelsOf(layout), 0.4, 0.3, 6);
    for (size_t c = 0; c < measured.numChannels(); ++c)
    {
        auto& samples = measured.channels[c];
        const auto delay = layout == Layout::stereo ? 0.0004 * static_cast<double>(c) : 0;
        for (size_t n = 0; n < toSamples(0.0025, 48000); ++n)
        {
            const auto t = static_cast<double>(n) / 48000 - delay;
            const auto ring = std::sin(twoPi * 1500 * t * (1 + 500 * t)) *
                              square(sineRise(t, 0, 0.0008) * sineRise(0.0018 - t, 0, 0.001));
            samples[n] = static_cast<float>(40 * gains.at(c) * ring + 2 * samples[n]);
        }
        samples.insert(samples.begin(), toSamples(leadSeconds, 48000), 0);
    }

    const auto drawn = draw(modelledRoomOf(measured, layout)).signal;
    for (size_t c = 1; c < measured.numChannels(); ++c)
    {
        const auto correlation = [&](const Signal& signal)
        {
            const auto delay = layout == Layout::stereo ? 19.0 / 48000 : 0;
            return correlationOf(partOf(signal, 0, 0, 0.002),
                                 partOf(signal, c, delay, delay + 0.002));
        };
        CAPTURE(layoutName(layout), c);
        REQUIRE(std::abs(correlation(measured)) > 0.9);
        CHECK(correlation(drawn) == Approx(correlation(measured)).margin(0.1));
    }
}
} // namespace tailfit::test
