#pragma once

#include "Dsp/Signal.h"
#include "Player/Setup.h"

#include <atomic>
#include <cstdint>

namespace tailfit
{
/** Hands the player's input to a listener, while there is one.

        InputTap::Listener listener(tap, setup, 30);  // Allocates, and starts to listen.
        tap.write(inputs, numSamples);        // On the audio thread.
        const Signal heard = listener.finish();
*/
class InputTap
{
public:
    /** A stereo input is kept as it is, and any other becomes mono. Long silence, as from a stopped
        transport, is cut short. Use a listener on any thread but the audio thread. */
    class Listener
    {
    public:
        /** An earlier listener gets no more sound. The tap must outlive this one. */
        Listener(InputTap& tapToUse, const Setup& setup, double longestSeconds);
        ~Listener() { detach(); }
        Listener(const Listener&) = delete;
        Listener& operator=(const Listener&) = delete;

        /** The share of the longest time that has been heard. */
        double fraction() const;

        /** True once it is full, the sample rate has changed, or requestEnd() was called. */
        bool hasEnded() const { return isEnded; }
        void requestEnd() { isEnded = true; }

        /** Stops listening and gives up the sound. Call it once. */
        Signal finish();

    private:
        friend InputTap;
        void append(const float* const* inputs, size_t numSamples, const Setup& current);
        void detach();

        InputTap& tap;
        const size_t capacity;
        Signal sound;
        size_t numSilent = SIZE_MAX / 2;
        std::atomic<size_t> numHeard{0};
        std::atomic<bool> isEnded{false};
    };

    /** Never during write(). */
    void prepare(const Setup& setupToUse) { setup = setupToUse; }

    /** Real-time. */
    void write(const float* const* inputs, size_t numSamples);

private:
    Setup setup;
    std::atomic<Listener*> listener{nullptr};
    std::atomic<bool> isWriting{false};
};
} // namespace tailfit
