#pragma once

/* The Player layer is the audio path and the threads that redraw. It plays the rooms that it is
   given, and knows nothing of files or of how a room is made.

       LiveControls controls;
       Player player(controls, source, RedrawThreads::shared);
       player.prepare({48000, Layout::stereo, Layout::stereo});
       controls.set(Control::mix, 0.3f);            // From any thread.
       player.process(inputs, outputs, numSamples); // On the audio thread.
*/

#include "Player/Audio/InputTap.h"
#include "Player/LiveControls.h"
#include "Player/Peaks.h"
#include "Player/RoomSource.h"

namespace tailfit
{
class WetTap;

/** The threads that draw for a player. Its own keep it apart from others across a fork. */
enum class RedrawThreads
{
    shared,
    own
};

/** Constructing a Player starts no thread and draws nothing. Functions marked real-time never
    allocate, free, lock or wait. Call the others from any thread but the audio thread. */
class Player
{
public:
    /** Both must outlive the player. */
    Player(LiveControls& controls, RoomSource& source, RedrawThreads threads);

    /** Cancels any draw. */
    ~Player();

    /** Draws the room and clears the tail. Never during process(). Throws Error for a bad setup. */
    void prepare(const Setup& setup);
    std::optional<Setup> preparedSetup() const;

    /** Real-time, unless the transport is offline. Takes any number of samples. Outputs may be the
        same buffers as inputs. Does nothing before prepare(). */
    void process(const float* const* inputs, float* const* outputs, size_t numSamples,
                 const Transport& transport = {});

    /** Real-time, from any thread. The next block starts from silence. */
    void reset();

    /** Returns once the newest edit has been drawn, at full quality. */
    void drawPending();

    /** Real-time. How long the output goes on after the input stops: infinite during a freeze and
        under room tone. */
    double tailSeconds() const;

    /** Real-time. The same for the reverberation alone, once any freeze is released. */
    double decaySeconds() const;

    /** Real-time. The host's last tempo, which synced controls follow. */
    double beatsPerMinute() const;

    /** Real-time. The peaks since the last call. */
    Peaks takePeaks();

    /** The wet signal before the mix, for a spectrum display: left and right, or W. */
    WetTap& wetTap();
    InputTap& inputTap();

private:
    struct Impl;
    std::unique_ptr<Impl> impl;
};
} // namespace tailfit
