#include "Player/Renderer.h"

#include "Dsp/Error.h"
#include "Dsp/Maths.h"

#include <set>

namespace tailfit
{
Renderer::Renderer(ResponseRequest roomsAndControls, const Setup& setupToPlay,
                   double beatsPerMinute)
    : rooms(std::move(roomsAndControls)), controls(rooms.controls), setup(setupToPlay),
      transport{beatsPerMinute, true}
{
    player.prepare(setup);
    const std::lock_guard lock(failureMutex);
    if (failure)
        std::rethrow_exception(failure);
}

ResponseRequest Renderer::request()
{
    return {rooms.room, rooms.partner, rooms.original, controls.all()};
}

void Renderer::drawFailed(const std::exception&)
{
    const std::lock_guard lock(failureMutex);
    failure = std::current_exception();
}

Signal Renderer::process(const Signal& dry)
{
    if (dry.numChannels() != numChannelsOf(setup.input))
        throw Error("audio with " + std::to_string(dry.numChannels()) + " channels is not " +
                    std::string(layoutName(setup.input)));

    auto wet = Signal::silence(setup.sampleRate, numChannelsOf(setup.output), dry.numSamples());
    std::vector<const float*> inputs(dry.numChannels());
    std::vector<float*> outputs(wet.numChannels());
    std::ranges::transform(dry.channels, inputs.begin(),
                           [](auto& samples) { return samples.data(); });
    std::ranges::transform(wet.channels, outputs.begin(),
                           [](auto& samples) { return samples.data(); });
    player.process(inputs.data(), outputs.data(), dry.numSamples(), transport);
    return wet;
}

Signal Renderer::nextTail(size_t maxSamples)
{
    if (!tailSamplesLeft)
    {
        controls.set(Control::freeze, 0);
        tailSamplesLeft = toSamples(player.tailSeconds(), setup.sampleRate);
    }

    const auto count = std::min(maxSamples, *tailSamplesLeft);
    *tailSamplesLeft -= count;
    return process(Signal::silence(setup.sampleRate, numChannelsOf(setup.input), count));
}

Layout usualLayoutFor(size_t numChannels)
{
    std::set<size_t> playableCounts;
    for (const auto& info : layoutTable())
    {
        if (!isPlayable(info.layout))
            continue;
        if (numChannelsOf(info.layout) == numChannels)
            return info.layout;
        playableCounts.insert(numChannelsOf(info.layout));
    }

    std::string choices;
    for (const auto count : playableCounts)
    {
        if (!choices.empty())
            choices += count == *playableCounts.rbegin() ? " or " : ", ";
        choices += std::to_string(count);
    }
    throw Error("audio with " + std::to_string(numChannels) +
                " channels has no usual layout: " + choices + " are needed");
}
} // namespace tailfit
