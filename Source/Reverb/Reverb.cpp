#include "Reverb/Reverb.h"

#include "Engine/FlushDenormals.h"
#include "Reverb/Fitter.h"
#include "Reverb/Redrawer.h"

#include <limits>

namespace tailfit
{
namespace
{
/** A bounce takes up edits this often at most, which is about the pace of playback. */
constexpr double bounceEditSeconds = 0.05;

using Meter = std::array<std::atomic<float>, 2>;

void raiseMeter(Meter& meter, const std::array<float, 2>& peaks)
{
    for (size_t side = 0; side < 2; ++side)
        if (peaks[side] > meter[side].load(std::memory_order_relaxed))
            meter[side].store(peaks[side], std::memory_order_relaxed);
}

std::array<float, 2> emptyMeter(Meter& meter)
{
    return {meter[0].exchange(0), meter[1].exchange(0)};
}
} // namespace

struct Reverb::Parts
{
    explicit Parts(std::function<void()> roomListener) : store(std::move(roomListener)) {}

    void play(const float* const* inputs, float* const* outputs, size_t start, size_t end)
    {
        const FlushDenormals guard;
        path->set(redrawer.traits());
        path->process(redrawer.convolver(), inputs, outputs, start, end);
        redrawer.noteProgress();
    }

    /** Draws on this thread, and only on ticks, so that neither timing nor block size matters. */
    void bounce(const float* const* inputs, float* const* outputs, size_t numSamples)
    {
        fitter.waitUntilIdle();
        if (path->position() == 0)
        {
            bouncedEdits = store.editCount();
            nextEditPosition = 0;
            redrawer.startBounce();
        }

        for (size_t start = 0; start < numSamples;)
        {
            const auto position = path->position();
            const auto intoTick = static_cast<size_t>(position % tickSamples);
            if (intoTick == 0 && position >= nextEditPosition &&
                (store.editCount() != bouncedEdits || redrawer.isDriftDue()))
            {
                bouncedEdits = store.editCount();
                nextEditPosition = position + toSamples(bounceEditSeconds, sampleRate);
                redrawer.catchUp();
            }

            const auto end = std::min(numSamples, start + tickSamples - intoTick);
            play(inputs, outputs, start, end);
            start = end;
        }
    }

    SceneStore store;
    Fitter fitter{store};
    Redrawer redrawer{store};

    // The audio thread's own.
    std::unique_ptr<AudioPath> path;
    double sampleRate = 0;
    bool isBouncing = false;
    uint64_t bouncedEdits = 0, nextEditPosition = 0;

    std::atomic<bool> mustReset{false};
    std::atomic<double> beatsPerMinute{120}, freezeLagSeconds{0};
    Meter inputMeter{}, wetMeter{}, outputMeter{};
};

Reverb::Reverb(std::function<void()> roomListener)
    : parts(std::make_unique<Parts>(std::move(roomListener)))
{
}

Reverb::~Reverb()
{
    cancelFit();
}

void Reverb::prepare(const Setup& setup)
{
    parts->path.reset();
    auto path = std::make_unique<AudioPath>(setup);
    parts->redrawer.prepare(setup);
    parts->path = std::move(path);
    parts->sampleRate = setup.sampleRate;
    parts->isBouncing = false;
    parts->freezeLagSeconds = 0;
}

void Reverb::process(const float* const* inputs, float* const* outputs, size_t numSamples,
                     const Transport& transport)
{
    if (!parts->path || numSamples == 0)
        return;

    // A bounce starts from silence, whether or not the host asks.
    auto& path = *parts->path;
    if (parts->mustReset.exchange(false) || (transport.isOffline && !parts->isBouncing))
        path.reset();
    if (parts->isBouncing && !transport.isOffline)
        parts->redrawer.endBounce();
    parts->isBouncing = transport.isOffline;

    if (transport.beatsPerMinute >= 1 && std::isfinite(transport.beatsPerMinute))
        parts->beatsPerMinute.store(transport.beatsPerMinute, std::memory_order_relaxed);
    auto now = controls();
    if (transport.isBypassed)
        now.set(Control::bypass, 1);
    path.set(now, parts->beatsPerMinute);

    if (transport.isOffline)
        parts->bounce(inputs, outputs, numSamples);
    else
        parts->play(inputs, outputs, 0, numSamples);

    const auto peaks = path.takePeaks();
    raiseMeter(parts->inputMeter, peaks.input);
    raiseMeter(parts->wetMeter, peaks.wet);
    raiseMeter(parts->outputMeter, peaks.output);
    parts->freezeLagSeconds.store(path.freezeLagSeconds(), std::memory_order_relaxed);
}

void Reverb::reset()
{
    parts->mustReset = true;
}

void Reverb::setControl(Control control, float value)
{
    parts->store.setControl(control, value);
}

float Reverb::control(Control control) const
{
    return parts->store.control(control);
}

Controls Reverb::controls() const
{
    return parts->store.controls();
}

double Reverb::tailSeconds() const
{
    const auto now = controls();
    if (now.isOn(Control::freeze))
        return std::numeric_limits<double>::infinity();
    return parts->redrawer.responseSeconds() + preDelaySeconds(now, parts->beatsPerMinute) +
           parts->freezeLagSeconds;
}

Peaks Reverb::takePeaks()
{
    return {emptyMeter(parts->inputMeter), emptyMeter(parts->wetMeter),
            emptyMeter(parts->outputMeter)};
}

void Reverb::loadFiles(MeasurementSource source, const FitOptions& options, Slot slot)
{
    parts->fitter.fit({{}, {}, std::move(source), options}, slot);
}

void Reverb::fit(Measurement measurement, const FitOptions& options, Slot slot)
{
    parts->fitter.fit(
        {{}, std::make_shared<const Measurement>(std::move(measurement)), {}, options}, slot);
}

void Reverb::refit(const FitOptions& options, std::optional<Layout> layout, Slot slot)
{
    parts->fitter.refit(scene()[slot], options, layout, slot);
}

void Reverb::cancelFit()
{
    parts->store.cancelFit();
}

void Reverb::setRoom(LoadedRoom room, Slot slot)
{
    parts->store.setRoom(std::move(room), slot);
}

void Reverb::chooseFactoryRoom(size_t index)
{
    parts->store.chooseFactoryRoom(index);
}

std::optional<size_t> Reverb::chosenFactoryRoom() const
{
    return parts->store.chosenFactoryRoom();
}

Scene Reverb::scene() const
{
    return parts->store.scene();
}

void Reverb::setScene(Scene scene)
{
    parts->store.setScene(std::move(scene));
}

std::string Reverb::saveState() const
{
    return parts->store.saveState();
}

void Reverb::restoreState(std::string_view bytes)
{
    const auto state = parts->store.restoreState(bytes);
    if (!state)
        return;

    parts->fitter.findMeasurement(state->scene.main);
    parts->fitter.findMeasurement(state->scene.partner);
    if (!state->filesToLoad.empty())
        loadFiles({state->filesToLoad}, state->scene.main.options);
    parts->redrawer.catchUp();
}

std::string Reverb::windowState() const
{
    return parts->store.windowState();
}

void Reverb::setWindowState(std::string text)
{
    parts->store.setWindowState(std::move(text));
}

Response Reverb::exportedResponse() const
{
    return ResponseMaker().make(wholeRequest(scene(), parts->redrawer.preparedSetup()));
}

Status Reverb::status() const
{
    return parts->store.status();
}

uint64_t Reverb::changeCount() const
{
    return parts->store.changeCount();
}

void Reverb::post(Message::Kind kind, std::string text)
{
    parts->store.post(kind, std::move(text));
}

void Reverb::waitUntilSettled()
{
    parts->fitter.waitUntilIdle();
    parts->redrawer.catchUp();
}
} // namespace tailfit
