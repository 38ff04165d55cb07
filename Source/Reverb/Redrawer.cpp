#include "Reverb/Redrawer.h"

#include "Model/DecayCurve.h"

#include <chrono>
#include <utility>

namespace tailfit
{
namespace
{
constexpr double roomFadeSeconds = 0.15;

/** An edit whose full draw would take longer is heard as an unconditioned draw first. */
constexpr double longestUnpreviewedSeconds = 0.025;

/** The convolver takes up one response a fade, so making them much faster would be wasted. */
constexpr std::chrono::milliseconds shortestEditInterval(15);

/** From one draw to the next: a minute at the least drift, and five seconds at the most. A longer
    response takes its own length, which bounds the cost of drawing. */
double driftFadeSeconds(const Controls& controls, double responseSeconds)
{
    return std::max(60 * std::pow(5.0 / 60, controls[Control::drift]), responseSeconds);
}

double sideShareOf(const Response& response)
{
    if (response.layout != Layout::stereo && response.layout != Layout::trueStereo)
        return 0.5;

    const auto& channels = response.signal.channels;
    double mid = 1e-300, side = 0;
    for (size_t left = 0; left < channels.size(); left += 2)
        for (size_t n = 0; n < channels[left].size(); ++n)
        {
            mid += square<double>(channels[left][n] + channels[left + 1][n]);
            side += square<double>(channels[left][n] - channels[left + 1][n]);
        }
    return side / (mid + side);
}
} // namespace

Redrawer::~Redrawer()
{
    isEnding = true;
    store.wakeup().ring();
    if (thread.joinable())
        thread.join();
}

std::unique_lock<std::mutex> Redrawer::lockAheadOfThread()
{
    ++numWaiting;
    std::unique_lock lock(mutex);
    --numWaiting;
    return lock;
}

void Redrawer::prepare(const Setup& newSetup)
{
    isPreparing = true;
    const auto lock = lockAheadOfThread();
    isPreparing = isBouncing = false;

    if (setup != newSetup)
    {
        const std::lock_guard setupLock(setupMutex);
        setup = newSetup;
        played = failed = std::nullopt;
        kernel.reset();
    }
    restart();
    if (!thread.joinable())
        thread = std::thread([this] { run(); });
}

void Redrawer::startBounce()
{
    isBouncing = true;
    const auto lock = lockAheadOfThread();
    restart();
}

void Redrawer::endBounce()
{
    isBouncing = false;
    store.wakeup().ring();
}

void Redrawer::catchUp()
{
    const auto lock = lockAheadOfThread();
    update(Pace::waitedFor);
}

std::optional<Setup> Redrawer::preparedSetup()
{
    const std::lock_guard lock(setupMutex);
    return setup;
}

void Redrawer::run()
{
    uint64_t lastEdits = 0;
    while (true)
    {
        const auto rings = store.wakeup().count();
        if (isEnding)
            return;

        const auto startTime = std::chrono::steady_clock::now();
        const auto edits = store.editCount();
        if (const std::lock_guard lock(mutex); !isBouncing && numWaiting == 0)
            update(Pace::background);
        if (std::exchange(lastEdits, edits) != edits)
            std::this_thread::sleep_until(startTime + shortestEditInterval);
        store.wakeup().sleepUnlessRungSince(rings);
    }
}

void Redrawer::restart()
{
    const Buses buses(*setup);
    engine = std::make_unique<Convolver>(setup->sampleRate, buses.numSends, buses.numOutputs);
    driftIsDue = false;
    if (played && played->target.seedOffset != 0)
        played.reset();

    const auto earlierKernel = kernel;
    update(Pace::waitedFor);
    if (kernel && earlierKernel && kernel->data() == earlierKernel->data())
        engine->setKernel(*kernel);
    if (played && played->controls.isOn(Control::drift))
        awaited = Awaited::takingUp;
}

void Redrawer::update(Pace pace)
{
    const auto wanted = convolvedRequest(store.scene(), setup);
    if (failed && haveSameSettings(*failed, wanted))
        return;

    try
    {
        failed.reset();
        if (!setup)
        {
            playedSeconds = tailfit::responseSeconds(playedModel(wanted));
            return;
        }

        engine->collectGarbage();
        if (!played || !haveSameSettings(*played, wanted))
            playEdit(wanted, pace);

        auto next = *played;
        if (!std::exchange(next.target.conditioned, true))
            play(next, {}, whileNewest(pace, next, haveSameSettings));
        else if (driftIsDue && next.controls.isOn(Control::drift))
        {
            ++next.target.seedOffset;
            play(next, {driftFadeSeconds(next.controls, playedSeconds)},
                 whileNewest(pace, next, haveSameSettings));
        }
    }
    catch (const Cancelled&)
    {
        return; // Whatever overtook it comes next.
    }
    catch (const std::exception& error)
    {
        failed = wanted;
        store.post(Message::Kind::error, failureSentence("The room could not be drawn", error));
    }
}

void Redrawer::playEdit(ResponseRequest request, Pace pace)
{
    Fade fade{roomFadeSeconds};
    if (played && haveSameRooms(*played, request))
    {
        // The maker still has the last draw, so a change of shape keeps to that one.
        if (request.controls.isOn(Control::drift))
            request.target.seedOffset = played->target.seedOffset;
        if (pace == Pace::background)
            request.target.conditioned =
                played->controls.agrees(request.controls, ControlStage::draw)
                    ? played->target.conditioned
                    : fullDrawSeconds < longestUnpreviewedSeconds;

        fade = {};
        if (differOnlyInShape(*played, request) && !played->controls.isOn(Control::drift))
            fade.law = FadeLaw::linear;
    }

    // Only another room cancels an edit, or a control that kept moving would never be heard.
    play(request, fade, whileNewest(pace, request, haveSameRooms));
}

std::function<bool()> Redrawer::whileNewest(Pace pace, const ResponseRequest& request,
                                            Likeness isAlike)
{
    if (pace == Pace::waitedFor)
        return [] { return true; };

    return [this, request, isAlike, seenEdits = UINT64_MAX]() mutable
    {
        const auto edits = store.editCount();
        const auto isNews = std::exchange(seenEdits, edits) != edits;
        return !isPreparing &&
               (!isNews || isAlike(request, convolvedRequest(store.scene(), setup)));
    };
}

void Redrawer::play(const ResponseRequest& request, Fade fade,
                    const std::function<bool()>& isWanted)
{
    const auto isNewDraw = !played || !differOnlyInShape(*played, request);
    const auto startTime = std::chrono::steady_clock::now();
    const Progress progress([&](double, std::string_view) { return !isEnding && isWanted(); });
    progress.report(0, "Drawing");
    auto response = maker.make(request, progress);
    if (isNewDraw && request.target.conditioned)
        fullDrawSeconds =
            std::chrono::duration<double>(std::chrono::steady_clock::now() - startTime).count();

    const auto isDrifting = request.controls.isOn(Control::drift);
    kernel = Kernel(response.signal, Buses(*setup).routingOf(response.layout),
                    isDrifting ? sharedSeconds(request) : 0);
    awaited = Awaited::nothing;
    driftIsDue = false;
    engine->setKernel(*kernel, fade);
    awaited = isDrifting ? Awaited::takingUp : Awaited::settling;

    const auto isDriftStep = played && haveSameSettings(*played, request) &&
                             played->target.seedOffset != request.target.seedOffset;
    played = request;
    if (!isDriftStep)
        publish(request, std::move(response));
}

void Redrawer::publish(const ResponseRequest& request, Response response)
{
    const auto seconds = response.signal.seconds();
    playedSeconds = seconds;
    sideShare = sideShareOf(response);

    // A released freeze must have fallen 80 dB by the end of the reported tail.
    const auto times = playedDecayTimes(request);
    for (size_t octave = 0; octave < numOctaves; ++octave)
        t60Seconds[octave] = std::min(times[octave], 0.75 * seconds);
    store.showResponse(std::make_shared<const Response>(std::move(response)));
}

void Redrawer::noteProgress()
{
    auto state = awaited.load();
    const auto isReached = (state == Awaited::takingUp && !engine->hasWaitingKernel()) ||
                           (state == Awaited::settling && engine->isSettled());
    if (!isReached || !awaited.compare_exchange_strong(state, Awaited::nothing))
        return;

    driftIsDue = state == Awaited::takingUp;
    store.wakeup().ring();
}

ResponseTraits Redrawer::traits() const
{
    ResponseTraits result{sideShare};
    std::copy(t60Seconds.begin(), t60Seconds.end(), result.t60Seconds.begin());
    return result;
}
} // namespace tailfit
