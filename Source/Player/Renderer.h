#pragma once

#include "Player/Player.h"

#include <atomic>
#include <thread>

namespace tailfit
{
/** Runs the plugin's Player over a stream, as a host does in an offline render. Pass the dry
    audio through process() in pieces of any size, then call nextTail() until it returns no
    samples. */
class Renderer : private RoomSource
{
public:
    /** Draws the room. The layouts may also be mid-side or A-format, and the input any that is
        equivalent to the output. Throws Error for a setup that cannot be played or a draw that
        fails. */
    Renderer(ResponseRequest roomsAndControls, const Setup& setup, double beatsPerMinute = 120,
             uint64_t place = 0, Progress progress = {});

    /** The argument has the channels of the setup's input, and the result has those of its
        output. Throws once for a draw that has failed, after which the earlier response plays. */
    Signal process(const Signal& dry);

    /** Returns the next samples of the tail, at most maxSamples. Any freeze is released, so that
        the tail ends. */
    Signal nextTail(size_t maxSamples);

    /** The length to which the tail was shortened, or 0 if it plays whole. */
    double shortenedSeconds() const { return shortenedTo; }

    /** For a caller that moves the controls, or plays in real time. */
    LiveControls& liveControls() { return controls; }
    Player& livePlayer() { return player; }

    /** If true, the live player has other channels than the setup. */
    bool convertsChannels() const { return isConverting; }

private:
    ResponseRequest request() override;
    void waitForRooms() override {}
    bool keepsWaiting() override;
    void responseChanged(std::shared_ptr<const Response>) override {}
    void tailShortened(double seconds) override { shortenedTo = seconds; }
    void drawFailed(const std::exception& cause) override;
    void throwAnyFailure();

    ResponseRequest rooms;
    LiveControls controls;
    std::atomic<double> shortenedTo = 0;

    /** It follows the constructor's draw, and no later one. */
    Progress firstDraw;

    /** A failure of the redraw thread depends on timing, and is ignored. A render that needs that
        draw tries it again on the calling thread. */
    std::atomic<std::thread::id> callingThread{std::this_thread::get_id()};
    std::exception_ptr failure;

    /** The audio is converted between the layouts that were asked for and those that play. */
    Setup setup, played;
    bool isConverting = false;
    Transport transport;
    std::optional<size_t> tailSamplesLeft;
    Player player{controls, *this, RedrawThreads::own};
};
} // namespace tailfit
