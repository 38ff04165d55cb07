#include "Analysis/RoomAcoustics.h"
#include "Dsp/Maths.h"
#include "Files/Preset/FactoryRooms.h"
#include "Playback/Auralisation.h"
#include "Player/Renderer.h"
#include "Space/MicrophoneArray.h"
#include "Space/SpaceFixtures.h"
#include "Support/Catch.h"

namespace tailfit::test
{
namespace
{
/** Plays a click through the room, as `render --auralise` does. */
Signal auralisedClick(const Room& room, const Layout& layout,
                      std::string_view assignment = "seed=1", const Controls& stored = {})
{
    const auto controls = auralisedControls(stored).assign(assignment);
    Renderer renderer({.room = borrow(room), .controls = controls, .isAuralised = true},
                      {48000, Layout::mono, layout});
    auto click = Signal::silence(48000, 1, 96000);
    click.channels[0][0] = 1;
    return renderer.process(click);
}

/** The energies before and after 80 ms in an octave, in decibels. */
std::pair<double, double> earlyAndLateDb(const Signal& response, size_t channel, double hz)
{
    const Signal octave{48000,
                        {filterBand(response.channels[channel], 48000, FilterBand::octave(hz))}};
    return {energyDbOf(partOf(octave, 0, -1, 0.08)), energyDbOf(partOf(octave, 0, 0.08, 1.9))};
}

void checkMeasuresAlike(const Signal& played, size_t channel, const Signal& wanted, double marginDb)
{
    for (const auto hz : {500.0, 1000.0, 2000.0})
    {
        CAPTURE(channel, hz);
        const auto [early, late] = earlyAndLateDb(played, channel, hz);
        const auto [wantedEarly, wantedLate] = earlyAndLateDb(wanted, 0, hz);
        CHECK(early == Approx(wantedEarly).margin(marginDb));
        CHECK(early - late == Approx(wantedEarly - wantedLate).margin(marginDb));
    }
}

Signal monoDrawOf(const Room& room)
{
    return makeResponse(room, Controls::asMeasured(), {Layout::mono, 48000}).signal;
}

Room hallWith(double t60Seconds, double seatMetres = 12)
{
    return designRoom({.size = {30, 18, 11},
                       .t60Seconds = t60Seconds,
                       .source = {{26, 8, 1.6}},
                       .listener = {{26 - seatMetres, 7, 1.2}}});
}
} // namespace

TEST_CASE("An auralised click has the room's own level and clarity")
{
    const std::string name = GENERATE("Auditorium", "Lecture Room", "design", "fit");
    CAPTURE(name);
    const auto room = name == "design" ? hallWith(1.6)
                      : name == "fit"
                          ? importedModel(madeUpMeasurement(Layout::mono, 0.8), Keep::early)
                          : loadFactoryPreset(*findFactoryRoom(name)).room;
    const auto wanted = monoDrawOf(room);

    // What a preset stores for a mix is left out.
    const auto stored =
        controlsWith({"mix=0.2", "direct=-20", "predelay=40", "tail=6", "output=-6"});
    checkMeasuresAlike(auralisedClick(room, Layout::mono, "seed=1", stored), 0, wanted, 0.01);

    const auto stereo = auralisedClick(room, Layout::stereo);
    for (const size_t channel : {0, 1})
        checkMeasuresAlike(stereo, channel, wanted, 1.3);
    checkMeasuresAlike(auralisedClick(room, Layout::ambix1), 0, wanted, 1.3);
    checkMeasuresAlike(auralisedClick(room, parseArray("line:3,0.1")), 1, wanted, 1.3);
}

TEST_CASE("An auralisation on speakers is as loud as their response")
{
    const auto room = hallWith(1);
    checkMeasuresAlike(auralisedClick(room, Layout::surround51), 0,
                       makeResponse(room, Controls::asMeasured(), {Layout::surround51}).signal,
                       0.01);
}

TEST_CASE("In an auralisation, Decay changes the level as absorption does")
{
    const auto room = hallWith(1.6);
    checkMeasuresAlike(auralisedClick(room, Layout::mono, "decay=0.5"), 0,
                       monoDrawOf(hallWith(0.8)), 0.7);
    checkMeasuresAlike(auralisedClick(room, Layout::mono, "decay=1.5"), 0,
                       monoDrawOf(hallWith(2.4)), 0.7);

    // Sabine's formula has the reverberant energy in proportion to the decay time.
    const auto fitted = importRoom(madeUpMeasurement(Layout::mono, 1),
                                   {.keep = GENERATE(Keep::nothing, Keep::early, Keep::all)});
    const auto own = auralisedClick(fitted, Layout::mono),
               shorter = auralisedClick(fitted, Layout::mono, "decay=0.5");
    CHECK(energyDbOf(partOf(shorter, 0, 0.004)) ==
          Approx(energyDbOf(partOf(own, 0, 0.004)) - 3).margin(0.5));
    CHECK(energyDbOf(partOf(shorter, 0, -1, 0.002)) ==
          Approx(energyDbOf(partOf(own, 0, -1, 0.002))).margin(0.3));
}

TEST_CASE("An auralised hall is quieter with absorption, and from further away")
{
    const auto levelDb = [](const Room& room, std::string_view assignment = "seed=1")
    {
        return energyDbOf(filterBand(auralisedClick(room, Layout::mono, assignment).channels[0],
                                     48000, {400, 2500}));
    };
    CHECK(levelDb(hallWith(2, 20)) - levelDb(hallWith(1, 20)) == Approx(3.3).margin(1));
    CHECK(levelDb(hallWith(1, 20)) < levelDb(hallWith(1, 4)) - 3);
    CHECK(levelDb(hallWith(1, 4), "distance=4") < levelDb(hallWith(1, 4)) - 3);
}
} // namespace tailfit::test
