#pragma once

#include "Reverb/Audio/AudioPath.h"
#include "Reverb/Requests.h"
#include "Reverb/SceneStore.h"

#include <thread>

namespace tailfit
{
/** Keeps a convolver's response in step with the store. In playback its own thread does so, always
    for the newest state of things. In a bounce that thread rests and the audio thread does the
    work, so that timing plays no part. A draw that fails leaves the last one playing, and a
    message. */
class Redrawer
{
public:
    explicit Redrawer(SceneStore& storeToFollow) : store(storeToFollow) {}

    /** Cancels any draw. */
    ~Redrawer();
    Redrawer(const Redrawer&) = delete;
    Redrawer& operator=(const Redrawer&) = delete;

    /** Returns with a silent convolver that has the seed's own draw. Never while audio is being
        processed. The first call starts the thread. */
    void prepare(const Setup& newSetup);

    /** As prepare(), for the audio thread. The redraw thread rests until endBounce(). */
    void startBounce();

    /** Real-time. */
    void endBounce();

    /** Draws whatever is owed on the calling thread, at full quality. */
    void catchUp();

    std::optional<Setup> preparedSetup();

    // The rest is real-time. The first three are for the audio thread, after prepare().

    Convolver& convolver() { return *engine; }

    /** Call after processing. It wakes the thread once the convolver has moved on. */
    void noteProgress();
    bool isDriftDue() const { return driftIsDue; }

    ResponseTraits traits() const;
    double responseSeconds() const { return playedSeconds; }

private:
    enum class Pace
    {
        /** May offer a quick draw first, and give up on one that is overtaken. */
        background,
        waitedFor
    };

    using Likeness = bool (*)(const ResponseRequest&, const ResponseRequest&);

    void run();

    /** A mutex is not fair, and under automation the thread would take it back for ever. So the
        thread leaves the work to whoever waits here, who must then call update(). */
    std::unique_lock<std::mutex> lockAheadOfThread();

    // These need the mutex.
    void restart();
    void update(Pace pace);
    void playEdit(ResponseRequest request, Pace pace);
    void play(const ResponseRequest& request, Fade fade, const std::function<bool()>& isWanted);
    void publish(const ResponseRequest& request, Response response);

    /** Says whether a draw should go on: in the background, while the newest request is like it. */
    std::function<bool()> whileNewest(Pace pace, const ResponseRequest& request, Likeness isAlike);

    SceneStore& store;

    std::mutex mutex, setupMutex;
    std::atomic<int> numWaiting{0};

    /** Written under both mutexes, so that reading it need not wait for a draw. */
    std::optional<Setup> setup;
    std::unique_ptr<Convolver> engine;
    ResponseMaker maker;
    std::optional<ResponseRequest> played, failed;
    std::optional<Kernel> kernel;
    double fullDrawSeconds = 0;
    std::thread thread;

    /** What the convolver must reach before the thread has more to do. */
    enum class Awaited
    {
        nothing,
        takingUp,
        settling
    };

    std::atomic<Awaited> awaited{Awaited::nothing};
    std::atomic<bool> driftIsDue{false}, isBouncing{false}, isPreparing{false}, isEnding{false};

    /** Until there is a room, a length that holds the default hall. */
    std::atomic<double> playedSeconds{12}, sideShare{0.5};
    std::array<std::atomic<double>, numOctaves> t60Seconds{};
};
} // namespace tailfit
