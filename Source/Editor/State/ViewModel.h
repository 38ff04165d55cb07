#pragma once

#include "Editor/Plots/DecayProfile.h"
#include "Editor/SessionProcessor.h"
#include "Editor/State/Worker.h"

namespace tailfit::ui
{
/** The editor's cached view of the processor's state. Widgets make their edits through this class,
    so that each one reaches the host and can be undone. Use it only on the message thread. */
class ViewModel
{
public:
    /** A base class whose refresh() is called after any change of the view model. An observer
        should repaint only if the data that it shows has changed. */
    class Observer
    {
    public:
        explicit Observer(ViewModel& toObserve);
        virtual ~Observer();
        virtual void refresh() = 0;

    protected:
        ViewModel& viewModel;
    };

    explicit ViewModel(SessionProcessor& processorToShow);
    ~ViewModel();

    /** Refreshes the observers if anything has changed. Otherwise it only reads a few atomics. */
    void poll();

    Session& session() { return processor.session(); }
    const Status& status() const { return cachedStatus; }
    const Controls& controls() const { return cachedControls; }
    Scene scene() const { return {cachedStatus.main, cachedStatus.partner, cachedControls}; }

    /** Returns whether the measurement is playing in place of the model. */
    bool isComparing() const;

    /** Returns T30 against frequency for both rooms. The profiles are computed in the background,
        so they lag briefly behind a change of room. */
    const DecayProfiles& profiles() const { return cachedProfiles; }

    /** The time that the window shows for what plays. It lags as the profiles do. */
    HeardTime heardTime() const;
    double beatsPerMinute() const { return cachedBeatsPerMinute; }

    /** Edits between these two calls form one undo step and one host automation gesture. The calls
        can be nested. */
    void beginGesture();
    void endGesture();

    void set(Control control, float value);

    /** A second room that would not be heard brings Morph to its middle. */
    void setRoom(LoadedRoom room, Slot slot = Slot::main);
    void setScene(Scene scene);

    /** Loads a room or a preset into the main slot, by the rules of Session/Loading.h. */
    void choose(Scene chosen);

    /** Call this after starting a fit, so that observers see the fit start and end even if it
        finishes before the next poll. */
    void noteFitStarted(Slot slot = Slot::main);

    const History& history() const { return processor.session().history(); }
    void undo() { restore(session().history().undo(scene())); }
    void redo() { restore(session().history().redo(scene())); }

    /** A and B are two scenes to switch between, each with its own undo history. The other side
            starts as a copy of the present one. */
    bool isOnSideB() const { return history().isOnSideB(); }
    void switchSide();
    void copyToOtherSide();

    /** These read and write the window's integer settings, which are saved in the host's
        project. */
    int setting(const juce::Identifier& name, int fallback) const;
    void setSetting(const juce::Identifier& name, int value);

    /** Returns the options for the next fit. They are the current room's if its measurement is
        still loaded, and otherwise the ones last passed to setFitOptions(). */
    ImportOptions fitOptions() const;
    void setFitOptions(const ImportOptions& options);

    /** Plots and files have separate threads, so that loading a preset never waits for a
        spectrogram. A task that throws posts an error message. */
    Worker& plotWorker() { return plots; }
    Worker& fileWorker() { return files; }

private:
    /** Updates the cached status and controls, and returns whether a room was replaced. */
    bool updateCache();
    void updateProfile(Slot slot);
    void bringInPartner();

    /** Plays a scene from the history, which is no new step, and refreshes the observers. */
    void restore(std::optional<Scene> scene);

    SessionProcessor& processor;
    Status cachedStatus;
    Controls cachedControls;
    DecayProfiles cachedProfiles;
    double cachedBeatsPerMinute = usualBeatsPerMinute;
    juce::ListenerList<Observer> observers;
    bool needsRefresh = true;

    /** The user has chosen a second room. One that a host restores must leave Morph alone. */
    bool awaitsPartner = false;

    int gestureDepth = 0;
    History::Gesture gesture;

    Worker plots, files;
};

/** Returns a failure handler for a Worker that posts each failure as an error message. */
std::function<void(const std::string&)> errorReporterFor(Session& session);

/** Assigns the value, and returns whether it differs from the previous one. */
template <typename Value>
bool assignIfChanged(Value& stored, const std::type_identity_t<Value>& value)
{
    return std::exchange(stored, value) != value;
}
} // namespace tailfit::ui
