#include "Session/Playing.h"
#include "Support/Catch.h"

#include <numeric>

using namespace tailfit;
using namespace tailfit::test;

namespace
{
Signal partOf(Signal signal, double fromSeconds, double toSeconds)
{
    for (auto& channel : signal.channels)
    {
        channel.resize(toSamples(toSeconds, signal.sampleRate));
        std::fill_n(channel.begin(), toSamples(fromSeconds, signal.sampleRate), 0.0f);
    }
    return signal;
}

Signal sumOfChannels(const Signal& signal)
{
    auto sum = Signal::silence(signal.sampleRate, 1, signal.numSamples());
    for (const auto& channel : signal.channels)
        std::ranges::transform(sum.channels[0], channel, sum.channels[0].begin(), std::plus<>());
    return sum;
}
} // namespace

TEST_CASE("Modulation leaves the early sound, the level, the decay and the fold to mono")
{
    const auto layout = GENERATE(Layout::stereo, Layout::surround51, Layout::ambix1);
    const auto room = roomWithDecay(1);
    const auto dry = joined(silenceFor(0.4, 1, 48000), impulses(0.01, 1, 48000));
    const auto still = render(wetScene(room), dry, layout);
    const auto moved = render(wetScene(room, {"modulation=1"}), dry, layout);

    CHECK(differenceDb(partOf(still, 0, 0.45), partOf(moved, 0, 0.45)) < -100);
    CHECK(differenceDb(partOf(still, 0.47, 1.4), partOf(moved, 0.47, 1.4)) > -3);
    CHECK(decaySecondsOf(moved, 0.4) == Approx(decaySecondsOf(still, 0.4)).epsilon(0.02));
    CHECK(levelDb(sumOfChannels(moved), 0, 1.4) ==
          Approx(levelDb(sumOfChannels(still), 0, 1.4)).margin(0.2));

    const auto before = octaveLevelsDb(still, 0, 1.4), after = octaveLevelsDb(moved, 0, 1.4);
    for (size_t octave = 0; octave < before.size(); ++octave)
        CHECK(after[octave] == Approx(before[octave]).margin(0.5));
}

TEST_CASE("Modulation moves the tail of a kept room too, at its level")
{
    const auto room = fixtureRoom("kept-room");
    const auto dry = joined(silenceFor(0.4), impulses(0.01));
    const auto still = render(wetScene(room), dry);
    const auto moved = render(wetScene(room, {"modulation=1"}), dry);
    CHECK(differenceDb(partOf(still, 0.5, 0.9), partOf(moved, 0.5, 0.9)) > -3);
    CHECK(levelDb(moved, 0, 0.9) == Approx(levelDb(still, 0, 0.9)).margin(0.3));
}

TEST_CASE("Modulation moves a steady note, and an older tail further")
{
    const auto room = roomWithDecay(2);
    const auto note = render(wetScene(room, {"modulation=1"}), tone(600, 6));
    std::vector<double> levels;
    for (int step = 30; step < 60; ++step)
        levels.push_back(levelDb(note, 0.1 * step, 0.1 * (step + 1)));
    CHECK(std::ranges::max(levels) - std::ranges::min(levels) > 3);
    CHECK(clickDb(partOf(note, 0, 6), 600, 3) < -40);

    // An impulse meets each sweep at one moment, here near the longest delay.
    const auto dry = joined(silenceFor(0.8), impulses(0.01));
    const auto still = render(wetScene(room), dry).channels[0];
    const auto moved = render(wetScene(room, {"modulation=1"}), dry).channels[0];
    const auto delayMsAt = [&](double ageSeconds)
    {
        const auto* first = &still[toSamples(0.8 + ageSeconds, playingRate)];
        std::vector<float> products;
        for (size_t lag = 0; lag < 100; ++lag)
            products.push_back(
                std::inner_product(first, first + 400, &moved[lag] + (first - still.data()), 0.0f));
        return 1000 * static_cast<double>(std::ranges::max_element(products) - products.begin()) /
               playingRate;
    };
    CHECK(delayMsAt(0.02) == 0);
    CHECK(delayMsAt(0.08) > 1);
    CHECK(delayMsAt(0.9) > 1.5 * delayMsAt(0.08));
}

TEST_CASE("A modulated bounce is the same at any block size")
{
    const auto scene = wetScene(roomWithDecay(0.8), {"modulation=1", "modulation_rate=5"});
    const auto dry = whiteNoise(playingRate, 2, 1.5, 1);
    const auto wet = play(*sessionFor(scene), dry, bouncing, 4096);
    for (const size_t blockSize : {1, 37, 128})
        CHECK(play(*sessionFor(scene), dry, bouncing, blockSize).channels == wet.channels);
}

TEST_CASE("Switching or moving Modulation does not click, and off is the still room again")
{
    const auto scene = wetScene(roomWithDecay(0.8));
    const auto session = sessionFor(scene);
    auto wet = play(*session, tone(250, 1));
    for (const auto& [amount, rateHz] : {std::pair{1.0f, 0.7f},
                                         {0.1f, 5.0f},
                                         {1.0f, 0.1f},
                                         {0.0f, 1.0f},
                                         {1.0f, 5.0f},
                                         {0.0f, 1.0f}})
    {
        session->setControl(Control::modulation, amount);
        session->setControl(Control::modulationRate, rateHz);
        wet = joined(std::move(wet), play(*session, tone(250, 0.4)));
    }
    CHECK(clickDb(wet, 250, 0.9) < -40);

    const auto still = play(*sessionFor(scene), tone(250, 3.4));
    CHECK(differenceDb(partOf(still, 3.2, 3.4), partOf(wet, 3.2, 3.4)) < -100);
}

TEST_CASE("A tail rings on when Modulation is switched on")
{
    const auto scene = wetScene(roomWithDecay(2));
    const auto still = sessionFor(scene), switched = sessionFor(scene);

    // The sound lies on both sides of the end of a page of the input's history.
    const auto dry = joined(whiteNoise(playingRate, 2, 4.2, 1), silenceFor(0.1));
    play(*still, dry);
    play(*switched, dry);
    switched->setControl(Control::modulation, 1);
    CHECK(differenceDb(play(*still, silenceFor(1)), play(*switched, silenceFor(1))) < -100);
}
