#pragma once

#include "Dsp/Signal.h"

#include <memory>
#include <span>

struct soxr;

namespace tailfit
{
/** Converts audio to another sample rate, without delay and without changing its amplitude. */
Signal resample(const Signal& signal, double sampleRate);

/** Converts an impulse response to another sample rate, scaled to keep its gain as a filter. */
Signal resampleResponse(const Signal& response, double sampleRate);

/** Converts one channel a block at a time, so that it is never held whole at its first rate. It has
    no delay, and is accurate to 20 bits. At equal rates the samples are copied. */
class StreamResampler
{
public:
    /** Room is made for the expected length at once. */
    StreamResampler(double inputRate, double outputRate, double expectedSeconds);

    void add(std::span<const float> block);

    /** Returns all of the output. Nothing may be added afterwards. */
    std::vector<float> finish();

private:
    /** A null block ends the input. */
    void convert(const float* block, size_t count);

    double ratio;
    size_t numAdded = 0;
    std::unique_ptr<soxr, void (*)(soxr*)> converter;
    std::vector<float> output;
};
} // namespace tailfit
