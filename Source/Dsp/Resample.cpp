#include "Dsp/Resample.h"

#include "Dsp/Error.h"
#include "Dsp/Maths.h"

#include <soxr.h>

#include <mutex>
#include <string>

namespace tailfit
{
namespace
{
/** soxr sets up shared tables on first use, so calls must not overlap. */
std::mutex soxrMutex;

void checkSoxr(soxr_error_t failure)
{
    if (failure != nullptr)
        throw Error(std::string("cannot change the sample rate: ") + failure);
}
} // namespace

Signal resample(const Signal& signal, double sampleRate)
{
    if (sampleRate == signal.sampleRate)
        return signal;

    const std::scoped_lock lock(soxrMutex);

    auto result =
        Signal::silence(sampleRate, signal.numChannels(), toSamples(signal.seconds(), sampleRate));
    const auto quality = soxr_quality_spec(SOXR_VHQ, 0);

    for (size_t c = 0; c < signal.numChannels() && result.numSamples() > 0; ++c)
        checkSoxr(soxr_oneshot(signal.sampleRate, sampleRate, 1, signal.channels[c].data(),
                               signal.numSamples(), nullptr, result.channels[c].data(),
                               result.numSamples(), nullptr, nullptr, &quality, nullptr));

    return result;
}

Signal resampleResponse(const Signal& response, double sampleRate)
{
    auto result = resample(response, sampleRate);
    const auto scale = static_cast<float>(response.sampleRate / sampleRate);
    for (auto& channel : result.channels)
        for (auto& sample : channel)
            sample *= scale;
    return result;
}

StreamResampler::StreamResampler(double inputRate, double outputRate, double expectedSeconds)
    : ratio(outputRate / inputRate), converter(nullptr, soxr_delete)
{
    output.reserve(toSamples(expectedSeconds, outputRate));
    if (inputRate == outputRate)
        return;

    const std::scoped_lock lock(soxrMutex);
    const auto quality = soxr_quality_spec(SOXR_HQ, 0);
    soxr_error_t failure = nullptr;
    converter.reset(soxr_create(inputRate, outputRate, 1, &failure, nullptr, &quality, nullptr));
    checkSoxr(failure);
}

void StreamResampler::add(std::span<const float> block)
{
    if (!converter)
        output.insert(output.end(), block.begin(), block.end());
    else if (!block.empty())
        convert(block.data(), block.size());
}

std::vector<float> StreamResampler::finish()
{
    if (converter && numAdded > 0)
        convert(nullptr, 0);
    return std::move(output);
}

void StreamResampler::convert(const float* block, size_t count)
{
    numAdded += count;
    const auto numBefore = output.size();
    output.resize(toSamples(static_cast<double>(numAdded), ratio));

    // soxr takes all of a block if it is not asked how much it took.
    const std::scoped_lock lock(soxrMutex);
    size_t numMade = 0;
    checkSoxr(soxr_process(converter.get(), block, count, nullptr, output.data() + numBefore,
                           output.size() - numBefore, &numMade));
    output.resize(numBefore + numMade);
}
} // namespace tailfit
