#include "Rig.h"

#include <array>

namespace tailfit::test
{
Rig::Rig(Signal inputToPlay, size_t numOutputs)
    : input(std::move(inputToPlay)),
      output(Signal::silence(rigRate, numOutputs, input.numSamples())),
      convolver(rigRate, input.numChannels(), numOutputs)
{
}

void Rig::playUntil(size_t endSample)
{
    std::array<const float*, 16> inputs{};
    std::array<float*, 16> outputs{};
    endSample = std::min(endSample, input.numSamples());
    while (position < endSample)
    {
        for (size_t c = 0; c < input.numChannels(); ++c)
            inputs.at(c) = &input.channels[c][position];
        for (size_t c = 0; c < output.numChannels(); ++c)
            outputs.at(c) = &output.channels[c][position];

        const auto count = std::min(nextBlockSize(), endSample - position);
        convolver.process(inputs.data(), outputs.data(), count);
        position += count;
    }
}

void Rig::playUntilSettled()
{
    while (!convolver.isSettled() && position < input.numSamples())
        playUntil(position + 1);
}

std::function<size_t()> randomBlockSizes(uint64_t seed)
{
    return [random = Random(seed)]() mutable
    {
        constexpr std::array<size_t, 8> usual{0, 1, 32, 48, 64, 128, 192, 1024};
        if (random.below(200) == 0)
            return random.below(20000);
        return random.below(2) == 0 ? usual[random.below(usual.size())] : random.below(300);
    };
}

Signal convolve(const Signal& input, const Signal& response, const Routing& routing,
                uint64_t blockSeed)
{
    Rig rig(input, routing.numOutputs);
    rig.nextBlockSize = randomBlockSizes(blockSeed);
    rig.convolver.setKernel({response, routing});
    rig.playUntil();
    return rig.output;
}

double directSample(const Signal& input, const Signal& response, const Routing& routing,
                    size_t output, size_t sample)
{
    double total = 0;
    for (const auto& route : routing.routes)
        if (route.output == output)
        {
            const auto* x = input.channels[route.input].data();
            const auto* h = response.channels[route.channel].data();
            double sum = 0;
            for (size_t k = 0, end = std::min(sample + 1, response.numSamples()); k < end; ++k)
                sum += static_cast<double>(h[k]) * x[sample - k];
            total += route.gain * sum;
        }
    return total;
}

double errorDb(const Signal& output, const Signal& input, const Signal& response,
               const Routing& routing, size_t firstSample, size_t endSample, size_t mostProducts)
{
    endSample = std::min(endSample, output.numSamples());
    const auto productsPerSample = response.numSamples() * routing.routes.size();
    const auto spacing = (endSample - firstSample) * productsPerSample / mostProducts + 1;

    Random random(endSample);
    double error = 0, energy = 0;
    for (auto start = firstSample; start < endSample; start += spacing)
    {
        const auto sample = start + random.below(std::min(spacing, endSample - start));
        for (size_t c = 0; c < output.numChannels(); ++c)
        {
            const auto exact = directSample(input, response, routing, c, sample);
            error += square(output.channels[c][sample] - exact);
            energy += square(exact);
        }
    }
    return powerToDb(error) - powerToDb(energy);
}

Signal sineTone(double hz, double seconds)
{
    auto tone = Signal::silence(rigRate, 1, toSamples(seconds, rigRate));
    for (size_t n = 0; n < tone.numSamples(); ++n)
        tone.channels[0][n] = static_cast<float>(std::sin(twoPi * hz * secondsOf(n)));
    return tone;
}

Signal unitResponse(size_t numChannels, double seconds, double t60Seconds, uint64_t seed)
{
    auto response = decayingNoise(rigRate, numChannels, seconds, t60Seconds, seed);
    const auto length = response.numSamples();
    const auto gain = 1 / std::sqrt(meanSquare(response, 0, length) * static_cast<double>(length));
    for (auto& channel : response.channels)
        for (auto& sample : channel)
            sample *= static_cast<float>(gain);
    return response;
}

double meanSquare(const Signal& signal, size_t firstSample, size_t endSample)
{
    double sum = 0;
    for (const auto& channel : signal.channels)
        for (auto n = firstSample; n < endSample; ++n)
            sum += square<double>(channel[n]);
    return sum / static_cast<double>((endSample - firstSample) * signal.numChannels());
}
} // namespace tailfit::test
