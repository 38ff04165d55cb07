#pragma once

/* The Session layer is the whole effect without its window or its host: the rooms that are loaded,
   the jobs that fit them, programs, undo and saved state, and a Player that plays it all.

       Session session;
       session.player().prepare({48000, Layout::stereo, Layout::stereo});
       session.loadFiles({{"hall.wav"}});                     // Fits in the background.
       session.setControl(Control::mix, 0.3f);                // From any thread.
       session.player().process(inputs, outputs, numSamples); // On the audio thread.
*/

#include "Match/RecordedSound.h"
#include "Player/Player.h"
#include "Session/History.h"
#include "Session/StatePieces.h"
#include "Session/Status.h"

#include <functional>

namespace tailfit
{
class Browser;

/** Constructing a Session starts no thread and loads nothing. Until it is given a room, it uses the
    default factory hall. Functions marked real-time never allocate, free, lock or wait. Call the
    others from any thread but the audio thread. */
class Session
{
public:
    /** The listener is called after each change of room, except by restoreState(). It may be
        called on any thread but the audio thread. */
    explicit Session(std::function<void()> roomListener = {});

    /** Cancels any fit or draw. */
    ~Session();

    /** Real-time. */
    Player& player();
    const Player& player() const;

    /** Real-time, from any thread. */
    void setControl(Control control, float value);
    float control(Control control) const;
    Controls controls() const;

    /** Lists presets and responses, and steps through them. */
    Browser& browser();

    /** It is for one thread, which records the user's edits there. It is not saved. */
    History& history();

    /** Reads and fits on the fitter thread, and cancels any fit in progress. The present room
            plays until the new one is ready. A failure is reported as the message in status(). One
            file of speech, drums or music is matched instead, unless the options keep all of it. */
    void loadFiles(MeasurementSource source, const ImportOptions& options = {},
                   Slot slot = Slot::main);
    void fit(Measurement measurement, const ImportOptions& options = {}, Slot slot = Slot::main);

    /** Fits the slot's measurement again. An empty layout lets the reader decide. */
    void refit(const ImportOptions& options, std::optional<Layout> layout = {},
               Slot slot = Slot::main);
    void cancelFit();

    /** Reads a SOFA file on the fitter thread, and switches Binaural on. loadFiles() does the same
        with a file that holds a head. */
    void loadHead(const std::filesystem::path& file);
    void useBuiltInHead();

    /** Estimates the room of a recording on the fitter thread. The result loads like the preset of
        `tailfit match`, with its controls. */
    void match(const std::filesystem::path& recording, const TakeSelection& selection = {});

    /** Matches the main room's recording again, with its dry take, which may be in the same
        file. */
    void matchAgainst(const std::filesystem::path& dry);

    /** Listens to the input until stopListening(), or until it has heard enough. It then matches
        the input's room, or gives the input the tone of the main room's recording. Listening counts
        as a fit, so cancelFit() and a change of room end it. */
    void listen(Listening purpose);
    void stopListening();

    /** The controls as they were before a fit or a match changed them, once, for telling a host. */
    std::optional<Controls> takeControlsBeforeLoad();

    /** Leaves the controls as they are: see afterChoosing(). Cancels a fit for that slot. An empty
        room empties the partner slot. */
    void setRoom(LoadedRoom room, Slot slot = Slot::main);

    /** Real-time, from any thread. Loads one of factoryRooms() into the main slot. */
    void chooseFactoryRoom(size_t index);

    /** Real-time. The index given to chooseFactoryRoom(), or nothing once another room has
        replaced it. */
    std::optional<size_t> chosenFactoryRoom() const;

    /** The controls and the loaded rooms. A room that is still being fitted is not included. */
    Scene scene() const;

    /** Changes rooms and controls as one edit, and cancels any fit. */
    void setScene(Scene scene);

    /** If no state or room has come by the time one is first needed, the session then starts as
        UserDefault.h says. This call itself opens no file. */
    void startFromUserDefault();

    /** The state for the host's project, as described in SavedState.h. State that cannot be loaded,
        for any reason, leaves the sound unchanged and posts a message. It is saved back unchanged
        until another room is loaded. If saving fails, the result is the last state that was saved
        or restored, or null. restoreState() returns once the room is drawn, and a room that plays
        already is neither read nor drawn again. */
    SharedState saveStateInPieces() const;
    void restoreState(std::string_view bytes);

    /** Joins those pieces, and throws std::bad_alloc if there is no memory for that. */
    SharedText saveState() const;

    /** Restores again a state for which there was not enough memory, if there is one. */
    void retryRestore();

    /** For state that never arrived. Nothing is saved in its place until another room is loaded. */
    void noteLostState();

    /** Real-time. Call it after each block, for the rules of Programs.h. */
    void notePlayed(double seconds);

    /** Any short text that the window wants saved with the state. */
    std::string windowState() const;
    void setWindowState(std::string text);

    /** Draws the playing response again with every control applied, for saving as a file. Before
        the player is prepared, it uses the room's own sample rate and layout. Throws Error if the
        draw fails. */
    Response exportedResponse() const;

    Status status() const;

    /** Real-time. The status's changeCount, for polling. */
    uint64_t changeCount() const;

    /** Replaces the status's message. Empty text clears it. */
    void post(Message::Kind kind, std::string text);

    /** Does the work, and posts what it throws as an error. Returns whether it succeeded. It is
        real-time if the work is, and does not throw. */
    template <typename Work>
    bool attempt(std::string_view whatFails, const Work& work) noexcept
    {
        try
        {
            work();
            return true;
        }
        catch (const std::exception& error)
        {
            ignoringFailure([&] { post(Message::Kind::error, failureSentence(whatFails, error)); });
            return false;
        }
    }

    /** Returns once no fit is running and the newest edit has been drawn. */
    void waitUntilSettled();

private:
    void restore(const SharedState& bytes);

    struct Impl;
    std::unique_ptr<Impl> impl;
};
} // namespace tailfit
