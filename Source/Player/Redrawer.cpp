#include "Player/Redrawer.h"

#include "Model/DecayCurve.h"
#include "Playback/Tone.h"

#include <utility>

namespace tailfit
{
namespace
{
/** The crossfade from one room to another. A shorter one is heard as a cut in a sounding tail, and
    a longer one makes browsing feel slow. */
constexpr double roomFadeSeconds = 0.15;

/** The full draw that replaces a preview starts when no edit has come for this long. While a
    control moves, it would only be cancelled. Mice and hosts send values more often than this. */
constexpr std::chrono::milliseconds restTime(80);

/** The crossfade between the similar responses of a moving control. */
constexpr double dragFadeSeconds = 0.008;

/** The convolver needs about this long to catch up with the start of a response and fade to it, so
    drawing faster would be wasted. */
constexpr std::chrono::milliseconds shortestEditInterval(14);

/** After an edit the thread rests for so many times as long as it worked, which keeps it to about a
    tenth of a core. A slow draw is late enough already, so the rest has a limit. */
constexpr int restPerWork = 9;
constexpr std::chrono::milliseconds longestRest(45);

/** A preview's tail has faded in by then, unless the host has stopped the audio. It must be less
    than restTime. */
constexpr std::chrono::milliseconds longestTailWait(70), tailPollInterval(2);

/** While the tone moves, the kernel's share of it is renewed once it is this far off, and at most
    this often. */
constexpr double largestToneErrorDb = 0.5;
constexpr std::chrono::milliseconds shortestToneInterval(250);

/** How often the thread looks for work while live controls move or a full draw is pending. */
constexpr std::chrono::milliseconds pollInterval(10);

/** The crossfade times at the two ends of the drift control. A faster drift costs more draws. */
constexpr double slowestDriftSeconds = 60, fastestDriftSeconds = 5;

/** The crossfade time from one draw to the next during drift. It is never shorter than the
    response, which bounds the cost of drawing. */
double driftFadeSeconds(const Controls& controls, double responseSeconds)
{
    return std::max(slowestDriftSeconds * std::pow(fastestDriftSeconds / slowestDriftSeconds,
                                                   controls[Control::drift]),
                    responseSeconds);
}
} // namespace

std::unique_lock<std::mutex> Redrawer::lockWithPriority()
{
    ++numWaiting;
    std::unique_lock lock(mutex);
    --numWaiting;
    return lock;
}

void Redrawer::prepare(const Setup& newSetup)
{
    isPreparing = true;
    const auto lock = lockWithPriority();
    isPreparing = isBouncing = false;

    if (setup != newSetup)
    {
        const std::lock_guard setupLock(setupMutex);
        setup = newSetup;
        played.reset();
        playing.reset();
        engine.reset();
    }
    restart();
    if (!job)
        job.emplace(threads == RedrawThreads::shared ? WorkerPool::shared()
                                                     : std::make_shared<WorkerPool>(),
                    controls.signal(), [this] { return takeTurn(); });
}

void Redrawer::startBounce()
{
    isBouncing = true;
    const auto lock = lockWithPriority();
    restart();
}

void Redrawer::endBounce()
{
    isBouncing = false;
    controls.signal().raise();
}

void Redrawer::drawPending()
{
    const auto lock = lockWithPriority();
    update(DrawMode::blocking);
}

std::optional<Setup> Redrawer::preparedSetup()
{
    const std::lock_guard lock(setupMutex);
    return setup;
}

WorkerPool::NextTurn Redrawer::takeTurn()
{
    const auto start = Clock::now();
    ignoringFailure(Reserve::refillAll);
    if (isBouncing)
        return {};

    // A preview that had to wait for the last one's tail would be stale when it was heard.
    if (awaited == Awaited::fadeFinished && start < tailWaitEnd)
        return {start + tailPollInterval, false};

    const std::unique_lock lock(mutex, std::try_to_lock);
    if (!lock || isBouncing || numWaiting > 0)
        return {start + pollInterval, false};

    const auto edits = controls.editCount();
    update(DrawMode::background);
    const auto hasNewEdit = std::exchange(lastEdits, edits) != edits;
    const auto isDrawPending = played && isPreview && !failed;
    if (lastEditTime <= start)
        return {hasNewEdit || isDrawPending ? start + pollInterval : start, !isDrawPending};

    const auto end = Clock::now();
    tailWaitEnd = isDrawPending ? end + longestTailWait : end;
    const auto rest = std::min<Clock::duration>(restPerWork * (end - start), longestRest);
    return {std::max(start + shortestEditInterval, end + rest), !isDrawPending};
}

bool Redrawer::isMoving(DrawMode mode) const
{
    return mode == DrawMode::background && Clock::now() < lastEditTime + restTime;
}

ResponseRequest Redrawer::wantedRequest()
{
    auto request = source.request();
    request.beatsPerMinute = controls.beatsPerMinute();
    return convolvedRequest(std::move(request), setup);
}

void Redrawer::restart()
{
    const Buses buses(*setup);
    auto fresh = std::make_unique<Convolver>(setup->sampleRate, buses.numSends, buses.numOutputs);
    if (!engine)
        source.checkMemory();
    speakers = buses.isOnHead ? std::make_unique<VirtualSpeakers>(*setup) : nullptr;
    engine = std::move(fresh);
    driftIsDue = false;
    failed.reset();
    if (played && played->target.seedOffset != 0)
        played.reset();

    const auto earlier = playing;
    update(DrawMode::blocking);
    if (playing && playing == earlier)
        engine->setKernel(playing->kernel);
    if (played && played->controls.isOn(Control::drift))
        awaited = Awaited::kernelAccepted;
}

void Redrawer::update(DrawMode mode) noexcept
{
    ResponseRequest wanted;
    try
    {
        wanted = wantedRequest();
        if (failed && haveSameSettings(*failed, wanted))
            return;

        failed.reset();
        if (!engine)
        {
            playedSeconds = expectedSeconds(wanted);
            return;
        }

        engine->collectGarbage();
        if (speakers)
            speakers->follow(wanted);
        if (!played || !haveSameSettings(*played, wanted))
            playEdit(wanted, mode);

        auto next = *played;
        if (!std::exchange(next.target.conditioned, true) || isPreview)
        {
            if (!isPreview || !isMoving(mode))
                drawAndPlay(next,
                            {.law = isReshaped(next) && !next.controls.isOn(Control::drift)
                                        ? FadeLaw::linear
                                        : FadeLaw::matched},
                            continueWhile(mode, next, haveSameSettings));
        }
        else if (driftIsDue && next.controls.isOn(Control::drift))
        {
            ++next.target.seedOffset;
            drawAndPlay(next, {driftFadeSeconds(next.controls, playedSeconds)},
                        continueWhile(mode, next, haveSameSettings));
        }
    }
    catch (const Cancelled&)
    {
        return; // The newer request is drawn by the next update.
    }
    catch (const std::exception& error)
    {
        failed = std::move(wanted);
        maker = {};
        ignoringFailure([&] { source.drawFailed(error); });
    }
}

void Redrawer::playEdit(ResponseRequest request, DrawMode mode)
{
    const auto isDrifting = played && played->controls.isOn(Control::drift);
    const Fade similar{isMoving(mode) ? dragFadeSeconds : Fade().seconds,
                       isDrifting ? FadeLaw::matched : FadeLaw::linear};
    Fade fade{roomFadeSeconds};
    auto isPreviewed = false;
    if (played && haveSameRooms(*played, request))
    {
        // Keep the current drift step, so that a change of shape can reuse the maker's cached draw.
        if (request.controls.isOn(Control::drift))
            request.target.seedOffset = played->target.seedOffset;
        isPreviewed = mode == DrawMode::background && playPreview(request, similar);
        fade = isReshaped(request) ? similar : Fade();
    }
    else if (auto ready = source.makerThatDrew(request.room.get()))
        maker = std::move(*ready);

    // Only a change of room cancels a draw here. If every edit did, a control that kept moving
    // would never be heard.
    if (!isPreviewed)
        drawAndPlay(request, fade, continueWhile(mode, request, haveSameRooms));
    isPreview = isPreviewed;
    if (mode == DrawMode::background)
        lastEditTime = Clock::now();
}

/** Plays the cheapest stand-in that there is for an edit. Returns false if there is none. */
bool Redrawer::playPreview(const ResponseRequest& request, Fade similar)
{
    const auto keepsTail = !isToneStale(request);
    if (keepsTail && differOnlyInTone(*played, request))
    {
        played = request;
        return true;
    }

    similar.tailMayLag = true;

    // Moved reflections are unlike their earlier selves.
    if (request.controls[Control::size] != played->controls[Control::size])
        similar.law = FadeLaw::matched;

    std::optional<PlayedResponse> made;
    if (keepsTail && differOnlyAtStart(*played, request) && !request.controls.isOn(Control::drift))
        if (auto start = maker.previewStart(request, numStartSamples(*playing)))
            made = withStart(*playing, request, std::move(*start));
    if (!made)
        if (auto whole = maker.preview(request))
        {
            made = partition(request, std::move(*whole), *setup, playing.get());
            wholeKernel = {request.controls, Clock::now()};
        }
    if (!made)
        return false;

    const auto isReversed =
        played->controls.isOn(Control::reverse) || request.controls.isOn(Control::reverse);
    const auto isSimilar = !isReversed && played->original == request.original;
    play(request, std::make_shared<const PlayedResponse>(std::move(*made)),
         isSimilar ? similar : Fade());
    return true;
}

std::function<bool()> Redrawer::continueWhile(DrawMode mode, const ResponseRequest& request,
                                              RequestMatcher matches)
{
    if (mode == DrawMode::blocking)
        return [this] { return source.keepsWaiting(); };

    return [this, request, matches, seenEdits = UINT64_MAX]() mutable
    {
        const auto edits = controls.editCount();
        const auto hasNewEdit = std::exchange(seenEdits, edits) != edits;
        return !isPreparing && (!hasNewEdit || matches(request, wantedRequest()));
    };
}

void Redrawer::drawAndPlay(const ResponseRequest& request, Fade fade,
                           const std::function<bool()>& isWanted)
{
    const Progress progress([&](double, std::string_view) { return !isEnding && isWanted(); });
    progress.report(0, "Drawing");
    auto made = findSharedResponse(request, *setup);
    if (!made)
    {
        source.checkMemory();
        if (const auto other = maker.hasDrawFor(request) ? nullptr : findSharedDraw(request))
            maker.takeDrawOf(other->maker);
        auto own = partition(request, maker.make(request, progress), *setup);
        own.maker.takeDrawOf(maker);
        source.checkMemory();
        made = shareResponse(std::move(own));
    }

    maker.takeDrawOf(made->maker);
    play(request, std::move(made), fade);
    wholeKernel = {request.controls, Clock::now()};
    isPreview = false;
}

bool Redrawer::isReshaped(const ResponseRequest& request) const
{
    return playing->maker.hasDrawFor(request) && differOnlyInShape(playing->request, request);
}

bool Redrawer::isToneStale(const ResponseRequest& request) const
{
    return Clock::now() > wholeKernel.time + shortestToneInterval &&
           remainderChangeDb(wholeKernel.controls, request.controls, setup->sampleRate) >
               largestToneErrorDb;
}

bool Redrawer::isDriftStep(const ResponseRequest& request) const
{
    return played && haveSameSettings(*played, request) &&
           played->target.seedOffset != request.target.seedOffset;
}

void Redrawer::play(const ResponseRequest& request, SharedResponse response, Fade fade)
{
    awaited = Awaited::nothing;
    driftIsDue = false;
    engine->setKernel(response->kernel, fade);
    awaited =
        request.controls.isOn(Control::drift) ? Awaited::kernelAccepted : Awaited::fadeFinished;

    const auto isNews = !isDriftStep(request);
    playing = std::move(response);
    played = request;
    if (isNews)
        publish();
}

void Redrawer::publish()
{
    const auto& request = *played;
    const auto seconds = playing->response->signal.seconds();
    playedSeconds = seconds;
    sharedTraits.store(request, *playing);
    sharedBackground.store(playedBackground(request), request.room->salt);
    source.responseChanged(playing->response);

    const auto longest = request.target.longestSeconds;
    const auto reachesLimit = seconds > longest - leadSeconds;
    if (!std::exchange(isShortened, reachesLimit) && reachesLimit)
        source.tailShortened(longest);
}

void Redrawer::checkConvolverState()
{
    if (engine->takeGarbageNotice() || Reserve::isAnyLow())
        controls.signal().raise();

    auto state = awaited.load();
    const auto isReached = (state == Awaited::kernelAccepted && !engine->hasWaitingKernel()) ||
                           (state == Awaited::fadeFinished && engine->isSettled());
    if (!isReached || !awaited.compare_exchange_strong(state, Awaited::nothing))
        return;

    driftIsDue = state == Awaited::kernelAccepted;
    controls.signal().raise();
}
} // namespace tailfit
