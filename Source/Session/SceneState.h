#pragma once

#include "Player/LiveControls.h"
#include "Session/HeldState.h"
#include "Session/Programs.h"
#include "Session/Status.h"

namespace tailfit
{
/** The rooms, controls and status of a Session, with the rules that keep them consistent. It takes
    no lock: reach it through a SceneStore. A room is parsed only when it is first read. */
class SceneState
{
public:
    // These three are real-time, and need no lock.
    LiveControls live;
    Programs programs{live};
    std::atomic<uint64_t> changes{0};

    Status current;
    HeldState hostState;

    /** A room that is fitted and not yet checked. It plays, but is never saved or shown. */
    LoadedRoom unchecked;

    /** The controls from before a load that the host has not been told of. */
    std::optional<Controls> beforeLoad;

    /** The host's program whose room is in the main slot. */
    std::optional<size_t> loadedChoice;

    bool startsFromUserDefault = false, mustNotifyListener = false;
    std::string window;

    /** This loads the default if there is no room yet. */
    Scene scene();

    /** Loads any factory room that the audio thread has chosen. */
    void loadChosenRoom();

    void place(LoadedRoom placed, Slot slot);
    void placeScene(Scene scene);
    void setHead(std::shared_ptr<const Head> head);

    /** Goes from one scene to the next. A control that another thread has moved meanwhile stays. */
    void change(const Scene& present, Scene next);

    void setMessage(Message::Kind kind, std::string text);
    void dropUnchecked();
    void endFit();

private:
    void loadUserDefault();
};
} // namespace tailfit
