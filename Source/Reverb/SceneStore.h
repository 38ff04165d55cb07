#pragma once

#include "Reverb/SavedState.h"
#include "Reverb/Status.h"
#include "Reverb/Wakeup.h"

#include <functional>
#include <mutex>

namespace tailfit
{
/** All that a Reverb's threads share: rooms, controls and status. Factory rooms are parsed only
    when someone looks at them. Functions that Reverb passes on are described there. */
class SceneStore
{
public:
    explicit SceneStore(std::function<void()> roomListener);

    // Real-time.
    void setControl(Control control, float value);
    float control(Control control) const { return values[static_cast<size_t>(control)]; }
    Controls controls() const;
    void chooseFactoryRoom(size_t index);
    std::optional<size_t> chosenFactoryRoom() const;
    uint64_t changeCount() const { return changes; }

    /** Rises with every change that may call for another response. Real-time. */
    uint64_t editCount() const { return edits; }

    /** Rung with every such change. */
    Wakeup& wakeup() { return bell; }

    Scene scene();
    void setScene(Scene scene);
    void setRoom(LoadedRoom room, Slot slot);

    /** Gives a restored room its measurement back, unless the room has gone meanwhile. */
    void attachMeasurement(const RoomModel* model, std::shared_ptr<const Measurement> measurement);

    std::string saveState();

    /** Empty if the state was refused, with a message. */
    std::optional<SavedState> restoreState(std::string_view bytes);
    std::string windowState();
    void setWindowState(std::string text);

    Status status();
    void post(Message::Kind kind, std::string text);
    void showResponse(std::shared_ptr<const Response> response);

    /** A fit counts until it ends, is cancelled, or is overtaken by another fit or by another room
        for its slot. After that its ticket does nothing. */
    using FitTicket = uint64_t;
    FitTicket beginFit(std::string name, Slot slot);
    bool reportFit(FitTicket ticket, double fraction, std::string_view stage);
    void completeFit(FitTicket ticket, LoadedRoom room);
    void failFit(FitTicket ticket, std::string why);
    void cancelFit();

private:
    class Access;
    static constexpr size_t noChoice = SIZE_MAX;

    // These need the mutex.
    void loadChosenRoom();
    void loadDefaultRoom();
    void place(LoadedRoom room, Slot slot);
    void placeScene(Scene scene);
    void setMessage(Message::Kind kind, std::string text);
    void endFit();
    bool counts(FitTicket ticket) const { return shown.fit.isBusy && ticket == newestFit; }

    void noteEdit();

    std::function<void()> listener;
    std::array<std::atomic<float>, numControls> values;
    std::atomic<size_t> choice{noChoice};
    std::atomic<uint64_t> changes{0}, edits{0};
    Wakeup bell;

    std::mutex mutex;
    Status shown;
    size_t loadedChoice = noChoice;
    FitTicket newestFit = 0;
    bool owesListener = false;
    std::string window, newerState;
};
} // namespace tailfit
