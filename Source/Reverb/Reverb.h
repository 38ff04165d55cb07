#pragma once

#include "Reverb/Setup.h"
#include "Reverb/Status.h"

#include <functional>

namespace tailfit
{
/** The whole effect: rooms, controls, the fitter and redraw threads, and the audio path.

    Creating one starts no thread and loads nothing. Until it is given a room it has the default
    factory hall. Functions marked real-time never allocate, free, lock or wait. The others are for
    any thread but the audio thread. */
class Reverb
{
public:
    /** The listener hears of each change of room but a restore, on any thread but the audio
        thread. */
    explicit Reverb(std::function<void()> roomListener = {});

    /** Cancels any fit or draw. */
    ~Reverb();

    /** Draws the room and clears the tail. Never during process(). Throws Error for a bad setup. */
    void prepare(const Setup& setup);

    /** Real-time, unless the transport is offline. Takes any number of samples. Outputs may be the
        same buffers as inputs. Does nothing before prepare(). */
    void process(const float* const* inputs, float* const* outputs, size_t numSamples,
                 const Transport& transport = {});

    /** Real-time, from any thread. The next block starts from silence. */
    void reset();

    /** Real-time, from any thread. */
    void setControl(Control control, float value);
    float control(Control control) const;
    Controls controls() const;

    /** Real-time. How long the output goes on after the input stops: infinite during a freeze. */
    double tailSeconds() const;

    /** Real-time. The peaks since the last call. */
    Peaks takePeaks();

    /** Reads and fits on the fitter thread, in place of any fit in progress. The present room plays
        until the new one is ready. A failure becomes the status's message. */
    void loadFiles(MeasurementSource source, const FitOptions& options = {},
                   Slot slot = Slot::main);
    void fit(Measurement measurement, const FitOptions& options = {}, Slot slot = Slot::main);

    /** Fits the slot's measurement again. An empty layout lets the reader decide. */
    void refit(const FitOptions& options, std::optional<Layout> layout = {},
               Slot slot = Slot::main);
    void cancelFit();

    /** Cancels a fit for that slot. A room with no model empties the partner slot. */
    void setRoom(LoadedRoom room, Slot slot = Slot::main);

    /** Real-time, from any thread. Loads one of factoryRooms() into the main slot. */
    void chooseFactoryRoom(size_t index);

    /** Real-time. What chooseFactoryRoom() was given, until another room takes its place. */
    std::optional<size_t> chosenFactoryRoom() const;

    /** The last complete rooms, with the controls. */
    Scene scene() const;

    /** Changes rooms and controls as one edit, and cancels any fit. */
    void setScene(Scene scene);

    /** For the host's project: see SavedState.h. Damaged or newer state leaves the sound as it is,
        with a message. Newer state is saved back unchanged until another room is loaded. A restore
        returns once its room is drawn. */
    std::string saveState() const;
    void restoreState(std::string_view bytes);

    /** Any short text that the window wants saved with the state. */
    std::string windowState() const;
    void setWindowState(std::string text);

    /** Draws the response that is playing once more, with every control in it, for saving as a
        file. Before prepare() it has the room's own rate and layout. Throws Error. */
    Response exportedResponse() const;

    Status status() const;

    /** Real-time. The status's changeCount, for polling. */
    uint64_t changeCount() const;

    /** Replaces the status's message. Empty text clears it. */
    void post(Message::Kind kind, std::string text);

    /** Returns once no fit is running and the newest edit has been drawn. */
    void waitUntilSettled();

private:
    struct Parts;
    std::unique_ptr<Parts> parts;
};
} // namespace tailfit
