#include "Players.h"

#include <juce_dsp/juce_dsp.h>

namespace tailfit::bench
{
namespace
{
/** JUCE's convolver takes left to left and right to right, so true stereo needs a second one, with
    its inputs crossed. */
class JucePair
{
public:
    JucePair(const Job& job, bool crossesInputs, int headSize)
        : convolution(juce::dsp::Convolution::NonUniform{headSize}), isCrossed(crossesInputs)
    {
        const auto length = static_cast<int>(job.response.numSamples());
        juce::AudioBuffer<float> response(2, length);
        for (const auto& route : job.routing.routes)
            if ((route.input != route.output) == isCrossed)
                response.copyFrom(static_cast<int>(route.output), 0,
                                  job.response.channels[route.channel].data(), length);

        using Convolution = juce::dsp::Convolution;
        convolution.loadImpulseResponse(std::move(response), job.response.sampleRate,
                                        Convolution::Stereo::yes, Convolution::Trim::no,
                                        Convolution::Normalise::no);
        convolution.prepare({job.response.sampleRate, static_cast<uint32_t>(job.blockSize), 2});
    }

    void process(const float* const* inputs, float* const* outputs, size_t count)
    {
        const std::array sources{inputs[isCrossed ? 1 : 0], inputs[isCrossed ? 0 : 1]};
        const juce::dsp::AudioBlock<const float> input(sources.data(), 2, count);
        juce::dsp::AudioBlock<float> output(outputs, 2, count);
        convolution.process(juce::dsp::ProcessContextNonReplacing<float>(input, output));
    }

private:
    juce::dsp::Convolution convolution;
    bool isCrossed;
};

Player jucePlayer(const Job& job, int headSize)
{
    const auto straight = std::make_shared<JucePair>(job, false, headSize);
    const auto crossed =
        job.routing.routes.size() > 2 ? std::make_shared<JucePair>(job, true, headSize) : nullptr;
    const auto extra =
        std::make_shared<juce::AudioBuffer<float>>(2, static_cast<int>(job.blockSize));

    return {2, 2,
            [=](const float* const* inputs, float* const* outputs, size_t count)
            {
                straight->process(inputs, outputs, count);
                if (crossed == nullptr)
                    return;
                crossed->process(inputs, extra->getArrayOfWritePointers(), count);
                for (int c = 0; c < 2; ++c)
                    juce::FloatVectorOperations::add(outputs[c], extra->getReadPointer(c), count);
            }};
}
} // namespace

std::vector<PlayerMaker> jucePlayers(const Job& job)
{
    std::vector<PlayerMaker> makers;
    for (const auto headSize : {1024, 4096, 16384})
        makers.emplace_back([&job, headSize] { return jucePlayer(job, headSize); });
    return makers;
}
} // namespace tailfit::bench
