#include "Player/Renderer.h"

#include "Dsp/Error.h"
#include "Dsp/Maths.h"
#include "Model/LayoutConversion.h"
#include "Player/Buses.h"

#include <utility>

namespace tailfit
{
Renderer::Renderer(ResponseRequest roomsAndControls, const Setup& setupToPlay,
                   double beatsPerMinute, uint64_t place, Progress progress)
    : rooms(std::move(roomsAndControls)), controls(rooms.controls), firstDraw(std::move(progress)),
      setup(setupToPlay), transport{beatsPerMinute, true, false, place}
{
    // Two ears are a stereo bus with the head switched on.
    if (setup.input == Layout::binaural)
        setup.input = Layout::stereo;
    if (setup.output == Layout::binaural)
    {
        setup.output = Layout::stereo;
        controls.set(Control::binaural, 1);
    }

    const auto output = withoutMatrix(setup.output);
    played = {setup.sampleRate,
              areEquivalent(setup.input, output) ? output : withoutMatrix(setup.input), output};
    isConverting = played != setup;
    if (needsHead(played) && controls[Control::binaural] == 0)
        throw unplayable(setup);

    // One channel is sent to many speakers at a lower level, which an auralisation gives back.
    if (rooms.isAuralised && played.input == Layout::mono)
        controls.set(Control::output,
                     controls[Control::output] -
                         static_cast<float>(gainToDb(Buses(played).sends.front().gain)));
    controls.setTempo(beatsPerMinute);
    player.prepare(played);
    firstDraw = {};
    throwAnyFailure();
}

void Renderer::throwAnyFailure()
{
    if (failure)
        std::rethrow_exception(std::exchange(failure, nullptr));
}

ResponseRequest Renderer::request()
{
    auto present = rooms;
    present.controls = controls.all();
    present.target = {};
    return present;
}

bool Renderer::keepsWaiting()
{
    try
    {
        firstDraw.report(0, "Rendering");
        return true;
    }
    catch (const Cancelled& cause)
    {
        drawFailed(cause);
        return false;
    }
}

void Renderer::drawFailed(const std::exception&)
{
    if (std::this_thread::get_id() == callingThread.load())
        failure = std::current_exception();
}

Signal Renderer::process(const Signal& dry)
{
    tailSamplesLeft.reset();
    if (dry.numChannels() != numChannelsOf(setup.input))
        throw Error("audio with " + std::to_string(dry.numChannels()) + " channels is not " +
                    layoutName(setup.input));

    const auto input = convertChannels(dry, setup.input, played.input);
    auto wet = Signal::silence(setup.sampleRate, numChannelsOf(setup.output), dry.numSamples());
    std::vector<const float*> inputs(dry.numChannels());
    std::vector<float*> outputs(wet.numChannels());
    std::ranges::transform(input.channels, inputs.begin(),
                           [](auto& samples) { return samples.data(); });
    std::ranges::transform(wet.channels, outputs.begin(),
                           [](auto& samples) { return samples.data(); });
    callingThread = std::this_thread::get_id();
    player.process(inputs.data(), outputs.data(), dry.numSamples(), transport);
    throwAnyFailure();
    return convertChannels(std::move(wet), played.output, setup.output);
}

Signal Renderer::nextTail(size_t maxSamples)
{
    if (!tailSamplesLeft)
    {
        controls.set(Control::freeze, 0);
        tailSamplesLeft = toSamples(player.decaySeconds(), setup.sampleRate);
    }

    const auto count = std::min(maxSamples, *tailSamplesLeft);
    const auto left = *tailSamplesLeft - count;
    auto tail = process(Signal::silence(setup.sampleRate, numChannelsOf(setup.input), count));
    tailSamplesLeft = left;
    return tail;
}
} // namespace tailfit
