#pragma once

#include "Player/Player.h"
#include "Player/Requests.h"
#include "Player/SharedResponses.h"
#include "Player/SharedTraits.h"
#include "Player/VirtualSpeakers.h"
#include "Player/WorkerPool.h"

#include <chrono>
#include <mutex>

namespace tailfit
{
/** Draws a new response for the convolver whenever the rooms or controls change.

    In playback a thread of a WorkerPool does this, always for the newest settings. In an offline
    render (a bounce) the audio thread draws instead, so that the result does not depend on timing.
    If a draw fails, the previous response keeps playing and the source is told. It is tried again
    after an edit, and at the next prepare or bounce. */
class Redrawer
{
public:
    Redrawer(LiveControls& controlsToFollow, RoomSource& sourceToPlay, RedrawThreads threadsToUse)
        : controls(controlsToFollow), source(sourceToPlay), threads(threadsToUse)
    {
    }

    /** Cancels any draw. */
    ~Redrawer() { isEnding = true; }
    Redrawer(const Redrawer&) = delete;
    Redrawer& operator=(const Redrawer&) = delete;

    /** Makes a new convolver with no past input, and draws the response for the seed control,
        without drift. Never call it while audio is being processed. The first call joins the
        pool. */
    void prepare(const Setup& newSetup);

    /** As prepare(), but called on the audio thread. The redraw thread is paused until
        endBounce(). */
    void startBounce();

    /** Real-time. */
    void endBounce();

    /** Draws any pending change on the calling thread, at full quality. */
    void drawPending();

    std::optional<Setup> preparedSetup();

    // The rest is real-time. The first four are for the audio thread, after prepare().

    Convolver& convolver() { return *engine; }

    /** It is null unless the setup needsHead(). */
    Convolver* dryConvolver() { return speakers ? &speakers->convolver() : nullptr; }

    /** Call this after each block. It wakes the redraw thread once the convolver has reached the
        awaited state, and when there is memory to free or a Reserve to refill. */
    void checkConvolverState();
    bool isDriftDue() const { return driftIsDue; }

    ResponseTraits traits() const { return sharedTraits.load(); }
    const SharedBackground& background() const { return sharedBackground; }
    double responseSeconds() const { return playedSeconds; }

private:
    enum class DrawMode
    {
        /** May play a quick preview first, and may cancel a draw that newer settings have made
            obsolete. */
        background,
        blocking
    };

    using Clock = std::chrono::steady_clock;
    using RequestMatcher = bool (*)(const ResponseRequest&, const ResponseRequest&);

    WorkerPool::NextTurn takeTurn();

    /** Locks the mutex with priority over the redraw thread, which under automation could
        otherwise keep it for ever. That thread skips its update while a caller waits here, so
        the caller must call update(). */
    std::unique_lock<std::mutex> lockWithPriority();

    // The mutex must be held for these.
    void restart();
    ResponseRequest wantedRequest();
    void update(DrawMode mode) noexcept;
    void playEdit(ResponseRequest request, DrawMode mode);
    void drawAndPlay(const ResponseRequest& request, Fade fade,
                     const std::function<bool()>& isWanted);
    bool playPreview(const ResponseRequest& request, Fade similar);

    /** Whether the kernel that plays is no preview, and this would be a filtered copy of it. */
    bool isReshaped(const ResponseRequest& request) const;
    bool isToneStale(const ResponseRequest& request) const;
    bool isDriftStep(const ResponseRequest& request) const;
    void play(const ResponseRequest& request, SharedResponse response, Fade fade);
    void publish();

    /** Whether an edit was played a moment ago. A blocking draw takes no account of time. */
    bool isMoving(DrawMode mode) const;

    /** Returns a predicate that tells a draw whether to continue. A blocking draw asks the source.
       A background draw continues while the newest request matches its own. */
    std::function<bool()> continueWhile(DrawMode mode, const ResponseRequest& request,
                                        RequestMatcher matches);

    LiveControls& controls;
    RoomSource& source;
    RedrawThreads threads;

    std::mutex mutex, setupMutex;
    std::atomic<int> numWaiting{0};

    /** It is written with both mutexes held, so that a reader needs only setupMutex and does not
        wait for a draw. */
    std::optional<Setup> setup;
    std::unique_ptr<Convolver> engine;
    std::unique_ptr<VirtualSpeakers> speakers;
    ResponseMaker maker;
    std::optional<ResponseRequest> played, failed;
    SharedResponse playing;

    /** Whether what plays is a stand-in that a full draw must replace. */
    bool isPreview = false;
    bool isShortened = false;

    /** The last kernel that was made from start to end, whose tone the tail still has. */
    struct
    {
        Controls controls;
        Clock::time_point time;
    } wholeKernel;

    // Only the pool's turns use these.
    Clock::time_point lastEditTime, tailWaitEnd;
    uint64_t lastEdits = 0;

    /** The state that the convolver must reach before the redraw thread has more to do. */
    enum class Awaited
    {
        nothing,
        kernelAccepted,
        fadeFinished
    };

    std::atomic<Awaited> awaited{Awaited::nothing};
    std::atomic<bool> driftIsDue{false}, isBouncing{false}, isPreparing{false}, isEnding{false};

    /** The length reported before the first draw. It is enough for the default hall. */
    static constexpr double initialResponseSeconds = 12;

    std::atomic<double> playedSeconds{initialResponseSeconds};
    SharedTraits sharedTraits;
    SharedBackground sharedBackground;

    /** It is last, so that it ends first. */
    std::optional<WorkerPool::Job> job;
};
} // namespace tailfit
