#include "Dsp/Statistics.h"
#include "Head/Ears.h"
#include "Playback/Levelling.h"
#include "Player/Renderer.h"
#include "Space/Directions.h"
#include "Space/Harmonics.h"
#include "Support/Catch.h"

namespace tailfit::test
{
namespace
{
/** Plays a click with these gains in the input's channels. */
Signal clickThrough(const Layout& input, const std::vector<double>& gains, const Controls& controls,
                    const Layout& output = Layout::binaural)
{
    static const auto room = roomWithSourceAt(0, 0.4);
    auto click = Signal::silence(24000, numChannelsOf(input), 12000);
    for (size_t c = 0; c < gains.size(); ++c)
        click.channels[c][0] = static_cast<float>(gains[c]);
    return Renderer({.room = borrow(room), .controls = controls}, {24000, input, output})
        .process(click);
}

Controls wetWithDirect()
{
    return Controls().assign("mix=1").assign("direct=0");
}

double loudnessDb(const Signal& ears)
{
    return powerToDb(pinkLoudness(ears, Layout::stereo));
}

double ownSecondsAt(double azimuthDegrees)
{
    return interauralSeconds(measuredHead().atAzimuth(azimuthDegrees));
}
} // namespace

TEST_CASE("Each channel of a surround input is heard from its speaker, dry and wet")
{
    const auto controls = GENERATE(true, false) ? Controls().assign("mix=0") : wetWithDirect();
    const auto speakers = speakersOf(Layout::surround51);
    for (size_t c = 0; c < speakers.size(); ++c)
    {
        CAPTURE(c, controls[Control::mix]);
        std::vector<double> gains(c + 1);
        gains[c] = 1;
        const auto ears = clickThrough(Layout::surround51, gains, controls);
        const auto direct = excerpt(ears, 0, 0.009);
        CHECK(loudnessDb(direct) > -15);
        if (speakers[c].role == SpeakerRole::lfe)
        {
            CHECK(ears.channels[0] == ears.channels[1]);
            CHECK(loudnessDb(excerpt(ears, 0.05)) < -80);
            continue;
        }

        // The file's ear canal weighs 2.5 kHz most, where at 110 degrees the far ear has a notch.
        const auto& own = measuredHead().atAzimuth(speakers[c].azimuthDegrees);
        CHECK(interauralSeconds(direct) == Approx(interauralSeconds(own)).margin(60e-6));
        CHECK(interauralDb(direct, 1000) == Approx(interauralDb(own, 1000)).margin(1.5));
    }
}

TEST_CASE("A stereo input stands at 30 degrees to each side, and its dry sound is untouched")
{
    CHECK(interauralSeconds(excerpt(clickThrough(Layout::stereo, {0, 1}, wetWithDirect()), 0,
                                    0.009)) == Approx(ownSecondsAt(-30)).margin(30e-6));

    const auto dry = clickThrough(Layout::stereo, {1, 0}, Controls().assign("mix=0"));
    CHECK(dry.channels[0][0] == 1);
    CHECK(sumOfSquares(dry.channels[0]) + sumOfSquares(dry.channels[1]) == 1);
}

TEST_CASE("An Ambisonic source is heard from its side")
{
    const auto layout = GENERATE(Layout::fuma, Layout::ambix3);
    const auto ears =
        clickThrough(layout, encodingGains(layout, directionAt(-90)), Controls().assign("mix=0"));
    CHECK(interauralDb(ears, 2000) < -4);
    CHECK(interauralDb(ears, 4000) < -4);
    CHECK(loudnessDb(ears) == Approx(0).margin(3));
    if (layout == Layout::ambix3)
        CHECK(interauralSeconds(excerpt(ears, 0, 0.01)) == Approx(ownSecondsAt(-90)).margin(1e-4));
}

TEST_CASE("The reverb is as loud on a head as in stereo, wherever the source is panned")
{
    const auto wet = Controls().assign("mix=1");
    for (const auto& gains : {std::vector{1.0}, {1.0, 0.0}, {0.0, 1.0}, {1.0, 1.0}, {1.0, -1.0}})
    {
        CAPTURE(gains);
        const auto& input = gains.size() == 1 ? Layout::mono : Layout::stereo;
        CHECK(loudnessDb(clickThrough(input, gains, wet)) ==
              Approx(loudnessDb(clickThrough(input, gains, wet, Layout::stereo))).margin(1));
    }
}

TEST_CASE("A render does not put a surround input on a head unless it is asked to")
{
    CHECK_THROWS_WITH(clickThrough(Layout::surround51, {}, Controls(), Layout::stereo),
                      ContainsSubstring("binaural"));
}
} // namespace tailfit::test
