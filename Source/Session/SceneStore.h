#pragma once

#include "Session/SceneState.h"

#include <functional>
#include <mutex>

namespace tailfit
{
/** Shares a SceneState among a Session's threads. Functions that Session forwards are documented in
    Session.h. FitReporter and ProjectState make the other changes. */
class SceneStore
{
public:
    explicit SceneStore(std::function<void()> roomListener) : listener(std::move(roomListener)) {}

    /** A scoped lock on the state. It reports a change of room to the listener only after
        unlocking, so that the listener may call back into the store. */
    class Access
    {
    public:
        /** The first loads any factory room that the audio thread has chosen. The second is for
            when there may be no memory for that. */
        explicit Access(SceneStore& storeToLock);
        Access(SceneStore& storeToLock, std::nothrow_t);
        ~Access();
        Access(const Access&) = delete;
        Access& operator=(const Access&) = delete;

        SceneState* operator->() const { return &store.state; }

    private:
        SceneStore& store;
        std::unique_lock<std::mutex> lock;
    };

    // Real-time.
    LiveControls& controls() { return state.live; }
    void chooseFactoryRoom(size_t index);
    std::optional<size_t> chosenFactoryRoom() const { return state.programs.chosen(); }
    void notePlayed(double seconds) { state.programs.notePlayed(seconds); }
    uint64_t changeCount() const { return state.changes; }

    Scene scene() { return Access(*this)->scene(); }

    /** The scene, but with a room that is fitted and not yet checked in place of its slot's. */
    ResponseRequest playedRequest();
    void setScene(Scene scene) { Access(*this)->placeScene(std::move(scene)); }
    void setRoom(LoadedRoom room, Slot slot) { Access(*this)->place(std::move(room), slot); }
    std::optional<Controls> takeControlsBeforeLoad();

    /** Attaches the reloaded take to a restored room, unless that room has been replaced. */
    void attachTake(const LoadedRoom& restored, const std::shared_ptr<const Take>& take);

    Status status();
    void post(Message::Kind kind, std::string text);
    void showResponse(std::shared_ptr<const Response> response);

private:
    std::function<void()> listener;
    std::mutex mutex;
    SceneState state;
};
} // namespace tailfit
