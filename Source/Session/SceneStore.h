#pragma once

#include "Player/LiveControls.h"
#include "Session/HeldState.h"
#include "Session/Jobs.h"
#include "Session/Programs.h"
#include "Session/SavedState.h"
#include "Session/Status.h"

#include <functional>
#include <mutex>

namespace tailfit
{
/** The state that a Session's threads share: rooms, controls and status. A factory room is parsed
    only when it is first read. Functions that Session forwards are documented in Session.h. */
class SceneStore
{
public:
    explicit SceneStore(std::function<void()> roomListener);

    // Real-time.
    LiveControls& controls() { return live; }
    void chooseFactoryRoom(size_t index);
    std::optional<size_t> chosenFactoryRoom() const { return programs.chosen(); }
    void notePlayed(double seconds) { programs.notePlayed(seconds); }
    uint64_t changeCount() const { return changes; }

    Scene scene();

    /** The scene, but with a room that is fitted and not yet checked in place of its slot's. */
    ResponseRequest playedRequest();
    void setScene(Scene scene);
    void setRoom(LoadedRoom room, Slot slot);

    /** Attaches the reloaded take to a restored room, unless that room has been replaced. */
    void attachTake(const Room* room, std::shared_ptr<const Take> take);

    StateBytes saveState();

    /** If the state is refused, this posts a message and returns nothing. */
    std::optional<SavedState> restoreState(const StateBytes& bytes);

    /** The state that could not be restored for lack of memory, or null. */
    StateBytes stateToRetry();
    void noteLostState();
    std::string windowState();
    void setWindowState(std::string text);

    Status status();
    void post(Message::Kind kind, std::string text);
    void showResponse(std::shared_ptr<const Response> response);

    /** Identifies one fit. It is current until the fit ends, is cancelled, or is superseded by
        another fit or by another room in its slot. After that, calls with its ticket are
        ignored. */
    using FitTicket = uint64_t;
    FitTicket beginFit(std::string name, Slot slot, Listening listening = Listening::none);
    void endListening(FitTicket ticket);
    bool reportFit(FitTicket ticket, double fraction, std::string_view stage);
    void completeFit(FitTicket ticket, JobResult result);
    std::optional<Controls> takeControlsBeforeLoad();

    /** Lets a room play until the fit ends in any way. It is never saved or shown in the status. */
    void playUnchecked(FitTicket ticket, LoadedRoom room);
    void failFit(FitTicket ticket, std::string why);
    void cancelFit();

private:
    class Access;

    void keepUnread(StateBytes bytes, const std::exception& cause);

    // The mutex must be held for these.
    void loadChosenRoom();
    void loadDefaultRoom();
    void place(LoadedRoom placed, Slot slot);
    void placeScene(Scene scene);
    void setMessage(Message::Kind kind, std::string text);
    void endFit();
    void dropUnchecked();
    bool isCurrentFit(FitTicket ticket) const { return current.fit.isBusy && ticket == newestFit; }

    std::function<void()> listener;
    LiveControls live;
    Programs programs{live};
    std::atomic<uint64_t> changes{0};

    std::mutex mutex;
    Status current;
    std::optional<size_t> loadedChoice;
    FitTicket newestFit = 0;
    std::optional<Controls> beforeLoad;
    LoadedRoom unchecked;
    bool mustNotifyListener = false;
    std::string window;
    HeldState hostState;
};
} // namespace tailfit
