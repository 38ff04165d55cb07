#include "Files/WholeFile.h"
#include "Playback/ResponseMaker.h"
#include "Player/Requests.h"
#include "Session/Playing.h"
#include "Session/SavedState.h"
#include "Support/Catch.h"
#include "Support/RealTimeWatch.h"

using namespace tailfit;
using namespace tailfit::test;

namespace
{
std::string keptRecordingState()
{
    return readFile("Tests/Session/Fixtures/state-kept-recording-version-2.json", 1 << 20);
}
} // namespace

TEST_CASE("State that there is no memory to load is saved back, and loaded later", "[realtime]")
{
    if (RealTimeWatch::skipIfUnavailable())
        return;

    const auto state = keptRecordingState();
    Session session;
    {
        const AddressLimit limit(size_t{50} << 20);
        session.restoreState(state);
    }
    CHECK_THAT(session.status().message.text,
               ContainsSubstring("not enough memory") && !ContainsSubstring("damaged"));
    session.chooseFactoryRoom(3);
    {
        const MemoryShortage shortage(state.size() / 2);
        session.retryRestore();
    }
    CHECK((*session.saveState() == state));

    session.retryRestore();
    CHECK(keptIn(*session.scene().main.room) == Keep::all);
    CHECK(session.status().message.text.empty());
}

TEST_CASE("Nothing is saved in place of state that could not even be held", "[realtime]")
{
    if (RealTimeWatch::skipIfUnavailable())
        return;

    const auto state = keptRecordingState();
    Session session;
    {
        const MemoryShortage shortage(state.size());
        session.restoreState(state);
    }
    CHECK_THAT(session.status().message.text, ContainsSubstring("without saving"));
    CHECK_FALSE(session.saveState());
}

TEST_CASE("A save that fails gives the last good state", "[realtime]")
{
    if (RealTimeWatch::skipIfUnavailable())
        return;

    Session session;
    session.restoreState(keptRecordingState());
    session.setControl(Control::tilt, 1);
    const auto good = session.saveStateInPieces();
    session.setControl(Control::tilt, 2);
    {
        const MemoryShortage shortage(good->pieces.front()->size());
        CHECK(session.saveStateInPieces() == good);
    }
    CHECK_THAT(session.status().message.text, ContainsSubstring("could not be saved"));
    CHECK(decodeState(*session.saveState()).scene.controls[Control::tilt] == 2);
}

TEST_CASE("A draw that failed is tried again at the next prepare or bounce", "[realtime]")
{
    if (RealTimeWatch::skipIfUnavailable())
        return;

    const auto scene = wetScene(roomWithDecay(0.2), {"decay=4"});
    const auto expected = play(*sessionFor(scene), impulses(0.3));
    const auto session = sessionFor(wetScene(roomWithDecay(0.1)));
    {
        const MemoryShortage shortage(20000);
        session->setScene(scene);
        session->waitUntilSettled();
    }
    CHECK_THAT(session->status().message.text, ContainsSubstring("could not be drawn"));

    const auto isBounce = GENERATE(false, true);
    if (!isBounce)
        session->player().prepare({playingRate});
    CHECK(differenceDb(expected, play(*session, impulses(0.3), {120, isBounce})) < -100);
}

TEST_CASE("A tail that is too long for its channels and rate is faded out, at the same loudness")
{
    const auto whole = requestWithAllControls(requestFor(wetScene(roomWithDecay(1))), {{8000}});
    auto bounded = whole;
    bounded.target.longestSeconds = 0.4;
    const auto expected = ResponseMaker().make(whole).signal;
    const auto played = ResponseMaker().make(bounded).signal;
    CHECK(played.seconds() == Approx(0.4).margin(0.002));
    CHECK(levelDb(played, 0, 0.13) == Approx(levelDb(expected, 0, 0.13)).margin(0.5));
    CHECK(levelDb(played, 0.39) < levelDb(expected, 0.39, 0.4) - 40);

    const auto longestOn = [&](const Setup& setup)
    { return requestWithAllControls(whole, setup).target.longestSeconds; };
    CHECK(longestOn({96000}) == longestResponseSeconds);
    CHECK(longestOn({192000, Layout::stereo, Layout::surround714}) < 25);
    CHECK(longestOn({192000, Layout::stereo, Layout::surround714}) > 11); // York Minster fits.
}
