#include "Player/Player.h"

#include "Engine/FlushDenormals.h"
#include "Player/Redrawer.h"

#include <limits>

namespace tailfit
{
namespace
{
/** An offline render applies edits at most this often, which is about as often as playback does. */
constexpr double bounceEditSeconds = 0.05;

using Meter = std::array<std::atomic<float>, 2>;

void raiseMeter(Meter& meter, const std::array<float, 2>& peaks)
{
    for (size_t side = 0; side < 2; ++side)
        if (peaks[side] > meter[side].load(std::memory_order_relaxed))
            meter[side].store(peaks[side], std::memory_order_relaxed);
}

std::array<float, 2> readAndClearMeter(Meter& meter)
{
    return {meter[0].exchange(0), meter[1].exchange(0)};
}
} // namespace

struct Player::Impl
{
    Impl(LiveControls& controlsToFollow, RoomSource& sourceToPlay, RedrawThreads threads)
        : controls(controlsToFollow), source(sourceToPlay), redrawer(controls, source, threads)
    {
    }

    void play(const float* const* inputs, float* const* outputs, size_t start, size_t end)
    {
        const FlushDenormals guard;
        path->set(redrawer.traits());
        path->process(redrawer.convolver(), inputs, outputs, start, end, redrawer.dryConvolver());
        redrawer.checkConvolverState();
    }

    /** Renders offline. It draws on this thread and only at tick boundaries, so that the result
        depends on neither timing nor block size. */
    void bounce(const float* const* inputs, float* const* outputs, size_t numSamples)
    {
        source.waitForRooms();
        path->allocateForControls();
        if (path->position() == 0)
        {
            bouncedEdits = controls.editCount();
            nextEditPosition = 0;
            redrawer.startBounce();
        }

        for (size_t start = 0; start < numSamples;)
        {
            const auto position = path->position();
            const auto intoTick = static_cast<size_t>(position % tickSamples);
            if (intoTick == 0 && position >= nextEditPosition &&
                (controls.editCount() != bouncedEdits || redrawer.isDriftDue()))
            {
                bouncedEdits = controls.editCount();
                nextEditPosition = position + toSamples(bounceEditSeconds, sampleRate);
                redrawer.drawPending();
            }

            const auto end = std::min(numSamples, start + tickSamples - intoTick);
            play(inputs, outputs, start, end);
            start = end;
        }
    }

    WetTap tap;
    InputTap inputTap;
    LiveControls& controls;
    RoomSource& source;
    Redrawer redrawer;

    // Only the audio thread uses these after prepare().
    std::unique_ptr<AudioPath> path;
    double sampleRate = 0;
    bool isBouncing = false;

    /** The controls' count of changes and the host's bypass, as the path last heard of them. */
    std::optional<std::pair<uint64_t, bool>> passedOn;
    uint64_t bouncedEdits = 0, nextEditPosition = 0;

    std::atomic<bool> mustReset{false};
    std::atomic<double> lagSeconds{0};
    std::atomic<float> duckedDb{0};
    Meter inputMeter{}, wetMeter{}, outputMeter{};
};

Player::Player(LiveControls& controls, RoomSource& source, RedrawThreads threads)
    : impl(std::make_unique<Impl>(controls, source, threads))
{
}

Player::~Player() = default;

void Player::prepare(const Setup& setup)
{
    impl->path.reset();
    auto path = std::make_unique<AudioPath>(setup, impl->tap, impl->redrawer.background());
    impl->redrawer.prepare(setup);
    impl->path = std::move(path);
    impl->inputTap.prepare(setup);
    impl->sampleRate = setup.sampleRate;
    impl->isBouncing = false;
    impl->passedOn.reset();
    impl->lagSeconds = 0;
}

std::optional<Setup> Player::preparedSetup() const
{
    return impl->redrawer.preparedSetup();
}

void Player::process(const float* const* inputs, float* const* outputs, size_t numSamples,
                     const Transport& transport)
{
    if (!impl->path || numSamples == 0)
        return;

    impl->inputTap.write(inputs, numSamples);

    // A bounce starts from silence, whether or not the host asks.
    auto& path = *impl->path;
    if (impl->mustReset.exchange(false) || (transport.isOffline && !impl->isBouncing))
        path.reset();
    if (impl->isBouncing && !transport.isOffline)
        impl->redrawer.endBounce();
    impl->isBouncing = transport.isOffline;

    impl->controls.setTempo(transport.beatsPerMinute);
    if (const std::pair now{impl->controls.changeCount(), transport.isBypassed};
        now != impl->passedOn)
    {
        impl->passedOn = now;
        auto controls = impl->controls.all();
        path.set(transport.isBypassed ? controls.set(Control::bypass, 1) : controls);
    }
    path.set(beatsPerMinute(), transport.place, transport.sidechain);

    if (transport.isOffline)
        impl->bounce(inputs, outputs, numSamples);
    else
        impl->play(inputs, outputs, 0, numSamples);

    const auto peaks = path.takePeaks();
    if (peaks.duckedDb > impl->duckedDb.load(std::memory_order_relaxed))
        impl->duckedDb.store(peaks.duckedDb, std::memory_order_relaxed);
    raiseMeter(impl->inputMeter, peaks.input);
    raiseMeter(impl->wetMeter, peaks.wet);
    raiseMeter(impl->outputMeter, peaks.output);
    impl->lagSeconds.store(path.lagSeconds(), std::memory_order_relaxed);
}

void Player::reset()
{
    impl->mustReset = true;
}

void Player::drawPending()
{
    impl->redrawer.drawPending();
}

double Player::tailSeconds() const
{
    const auto now = impl->controls.all();
    const auto isEndless = now.isOn(Control::freeze) ||
                           (now.isOn(Control::roomTone) && impl->redrawer.background().isPresent);
    return isEndless ? std::numeric_limits<double>::infinity() : decaySeconds();
}

double Player::decaySeconds() const
{
    return impl->redrawer.responseSeconds() +
           preDelaySeconds(impl->controls.all(), beatsPerMinute()) + impl->lagSeconds;
}

double Player::beatsPerMinute() const
{
    return impl->controls.beatsPerMinute();
}

Peaks Player::takePeaks()
{
    return {readAndClearMeter(impl->inputMeter), readAndClearMeter(impl->wetMeter),
            readAndClearMeter(impl->outputMeter), impl->duckedDb.exchange(0)};
}

WetTap& Player::wetTap()
{
    return impl->tap;
}

InputTap& Player::inputTap()
{
    return impl->inputTap;
}
} // namespace tailfit
