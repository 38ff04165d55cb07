#pragma once

/* The Session layer is the whole effect without its window or its host: the rooms that are loaded,
   the jobs that fit them, programs, undo and saved state, and a Player that plays it all.

       Session session;
       session.player().prepare({48000, Layout::stereo, Layout::stereo});
       session.loadFiles({{"hall.wav"}});                     // Fits in the background.
       session.setControl(Control::mix, 0.3f);                // From any thread.
       session.player().process(inputs, outputs, numSamples); // On the audio thread.
*/

#include "Player/Player.h"
#include "Session/History.h"
#include "Session/Status.h"

#include <functional>

namespace tailfit
{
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

    /** Estimates the room of a recording on the fitter thread. The result loads like the preset of
        `tailfit match`, with its controls. */
    void match(const std::filesystem::path& recording);

    /** Matches the main room's recording again, with its dry take. */
    void matchAgainst(const std::filesystem::path& dry);

    /** Listens to the input until stopListening(), or until it has heard enough. It then matches
       the input's room, or gives the input the tone of the main room's recording. Listening counts
       as a fit, so cancelFit() and a change of room end it. */
    void listen(Listening purpose);
    void stopListening();

    /** The controls as they were before a match changed them, once, for telling a host. */
    std::optional<Controls> takeControlsBeforeMatch();

    /** Cancels a fit for that slot. An empty room empties the partner slot. */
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

    /** The state for the host's project, as described in SavedState.h. State that is damaged or
        from a newer version leaves the sound unchanged and posts a message. Newer state is saved
        back unchanged until another room is loaded. restoreState() returns once the room is
        drawn. */
    std::string saveState() const;
    void restoreState(std::string_view bytes);

    /** Any short text that the window wants saved with the state. */
    std::string windowState() const;
    void setWindowState(std::string text);

    /** Draws the playing response again with every control applied, for saving as a file. Before
     * the player is prepared, it uses the room's own sample rate and layout. Throws Error if the
     * draw fails. */
    Response exportedResponse() const;

    Status status() const;

    /** Real-time. The status's changeCount, for polling. */
    uint64_t changeCount() const;

    /** Replaces the status's message. Empty text clears it. */
    void post(Message::Kind kind, std::string text);

    /** Returns once no fit is running and the newest edit has been drawn. */
    void waitUntilSettled();

private:
    struct Impl;
    std::unique_ptr<Impl> impl;
};
} // namespace tailfit
