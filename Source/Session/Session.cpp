#include "Session/Session.h"

#include "Playback/ResponseMaker.h"
#include "Player/Requests.h"
#include "Session/Browser.h"
#include "Session/ProjectState.h"
#include "Session/SharedRooms.h"
#include "Wording/FindingText.h"

namespace tailfit
{
namespace
{
/** The most sound that is heard for a room and for a tone. More would make the user wait, and a
    long-term spectrum settles sooner than a decay does. */
constexpr double longestLearnSeconds = 30, longestToneSeconds = 10;
} // namespace

struct Session::Impl final : RoomSource
{
    explicit Impl(std::function<void()> roomListener) : store(std::move(roomListener)) {}

    ResponseRequest request() override { return store.playedRequest(); }
    void waitForRooms() override { fitter.waitUntilIdle(); }
    void checkMemory() override { requireSpareMemory(); }

    std::optional<ResponseMaker> makerThatDrew(const Room* room) override
    {
        return drawnAhead.of(room);
    }

    void responseChanged(std::shared_ptr<const Response> response) override
    {
        store.showResponse(std::move(response));
    }

    void tailShortened(double seconds) override
    {
        store.post(Message::Kind::warning,
                   describe(Finding{FindingCode::tailShortened, {seconds}}, Audience::window));
    }

    void drawFailed(const std::exception& cause) override
    {
        store.post(Message::Kind::error, failureSentence("The room could not be drawn", cause));
    }

    // The fitter ends first, because a job may be listening to the player's input.
    SceneStore store;
    ProjectState project{store};
    History history;
    DrawnAhead drawnAhead;
    Player player{store.controls(), *this, RedrawThreads::shared};
    Fitter fitter{store};
    Browser browser{store, fitter, player, drawnAhead};
};

Session::Session(std::function<void()> roomListener)
    : impl(std::make_unique<Impl>(std::move(roomListener)))
{
    // The first call makes the process's records, which then outlast even a static session.
    forgetUnusedRooms();
}

Session::~Session()
{
    impl.reset();
    forgetUnusedRooms();
}

Player& Session::player()
{
    return impl->player;
}

const Player& Session::player() const
{
    return impl->player;
}

Browser& Session::browser()
{
    return impl->browser;
}

History& Session::history()
{
    return impl->history;
}

void Session::setControl(Control control, float value)
{
    impl->store.controls().set(control, value);
}

float Session::control(Control control) const
{
    return impl->store.controls()[control];
}

Controls Session::controls() const
{
    return impl->store.controls().all();
}

void Session::loadFiles(MeasurementSource source, const ImportOptions& options, Slot slot)
{
    impl->fitter.fit({{}, {}, std::move(source), options}, slot);
}

void Session::fit(Measurement measurement, const ImportOptions& options, Slot slot)
{
    loadFiles({.inMemory = std::make_shared<const Measurement>(std::move(measurement))}, options,
              slot);
}

void Session::refit(const ImportOptions& options, std::optional<Layout> layout, Slot slot)
{
    impl->fitter.refit(scene()[slot], options, layout, slot);
}

void Session::loadHead(const std::filesystem::path& file)
{
    impl->fitter.loadHead(file);
}

void Session::useBuiltInHead()
{
    SceneStore::Access(impl->store)->setHead(nullptr);
}

void Session::cancelFit()
{
    impl->fitter.cancel();
}

void Session::match(const std::filesystem::path& recording, const TakeSelection& selection)
{
    impl->fitter.match(scene().main, recording, selection);
}

void Session::matchAgainst(const std::filesystem::path& dry)
{
    impl->fitter.matchAgainst(scene().main, dry);
}

void Session::listen(Listening purpose)
{
    const auto setup = impl->player.preparedSetup();
    if (!setup)
        return post(Message::Kind::error, "There is no input to listen to until the audio starts.");

    const auto seconds = purpose == Listening::room ? longestLearnSeconds : longestToneSeconds;
    impl->fitter.listen(
        purpose, std::make_shared<InputTap::Listener>(impl->player.inputTap(), *setup, seconds),
        scene().main);
}

void Session::stopListening()
{
    impl->fitter.stopListening();
}

std::optional<Controls> Session::takeControlsBeforeLoad()
{
    return impl->store.takeControlsBeforeLoad();
}

void Session::setRoom(LoadedRoom room, Slot slot)
{
    impl->store.setRoom(std::move(room), slot);
}

void Session::chooseFactoryRoom(size_t index)
{
    impl->store.chooseFactoryRoom(index);
}

std::optional<size_t> Session::chosenFactoryRoom() const
{
    return impl->store.chosenFactoryRoom();
}

Scene Session::scene() const
{
    return impl->store.scene();
}

void Session::setScene(Scene scene)
{
    impl->store.setScene(std::move(scene));
}

void Session::startFromUserDefault()
{
    impl->project.startFromUserDefault();
}

SharedState Session::saveStateInPieces() const
{
    return impl->project.save();
}

SharedText Session::saveState() const
{
    const auto state = saveStateInPieces();
    return state ? asShared(state->joined()) : nullptr;
}

void Session::restoreState(std::string_view bytes)
{
    SharedState copy;
    const auto hold = [&]
    { copy = std::make_shared<const StatePieces>(StatePieces{{asShared(std::string(bytes))}}); };
    if (ignoringFailure(hold))
        restore(copy);
    else
        noteLostState();
}

void Session::restore(const SharedState& bytes)
{
    const auto state = impl->project.restore(bytes);
    if (!state)
        return;

    attempt("The project's measurement could not be opened",
            [&]
            {
                impl->fitter.findTake(state->scene.main);
                impl->fitter.findTake(state->scene.partner);
                if (!state->filesToLoad.empty())
                    loadFiles({state->filesToLoad}, state->scene.main.options);
            });
    impl->player.drawPending();
}

void Session::retryRestore()
{
    if (const auto bytes = impl->project.toRetry())
        restore(bytes);
}

void Session::noteLostState()
{
    impl->project.noteLost();
}

void Session::notePlayed(double seconds)
{
    impl->store.notePlayed(seconds);
}

std::string Session::windowState() const
{
    return impl->project.windowState();
}

void Session::setWindowState(std::string text)
{
    impl->project.setWindowState(std::move(text));
}

Response Session::exportedResponse() const
{
    auto request = requestFor(scene());
    request.head = status().head;
    request.beatsPerMinute = impl->player.beatsPerMinute();
    return ResponseMaker().make(
        requestWithAllControls(std::move(request), impl->player.preparedSetup()));
}

Status Session::status() const
{
    auto status = impl->store.status();
    const auto setup = impl->player.preparedSetup();
    status.busNeedsHead = setup && needsHead(*setup);
    return status;
}

uint64_t Session::changeCount() const
{
    return impl->store.changeCount();
}

void Session::post(Message::Kind kind, std::string text)
{
    impl->store.post(kind, std::move(text));
}

void Session::waitUntilSettled()
{
    impl->fitter.waitUntilIdle();
    impl->player.drawPending();
}
} // namespace tailfit
