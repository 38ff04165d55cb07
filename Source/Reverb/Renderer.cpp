#include "Reverb/Renderer.h"

#include "Dsp/Maths.h"

namespace tailfit
{
Renderer::Renderer(Scene scene, const Setup& setupToPlay, double beatsPerMinute)
    : setup(setupToPlay), transport{beatsPerMinute, true}
{
    reverb.setScene(std::move(scene));
    reverb.prepare(setup);
    if (const auto status = reverb.status(); !status.response)
        throw Error(status.message.text);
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
    reverb.process(inputs.data(), outputs.data(), dry.numSamples(), transport);
    return wet;
}

Signal Renderer::nextTail(size_t maxSamples)
{
    if (!tailSamplesLeft)
    {
        reverb.setControl(Control::freeze, 0);
        tailSamplesLeft = toSamples(reverb.tailSeconds(), setup.sampleRate);
    }

    const auto count = std::min(maxSamples, *tailSamplesLeft);
    *tailSamplesLeft -= count;
    return process(Signal::silence(setup.sampleRate, numChannelsOf(setup.input), count));
}

Layout usualLayoutFor(size_t numChannels)
{
    using enum Layout;
    for (const auto layout :
         {mono, stereo, quad, surround51, surround71, ambix2, surround714, ambix3})
        if (numChannelsOf(layout) == numChannels)
            return layout;
    throw Error("audio with " + std::to_string(numChannels) +
                " channels has no usual layout: 1, 2, 4, 6, 8, 9, 12 or 16 are needed");
}
} // namespace tailfit
