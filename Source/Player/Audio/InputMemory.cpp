#include "Player/Audio/InputMemory.h"

#include "Dsp/Fft.h"
#include "Dsp/Maths.h"

#include <bit>

namespace tailfit
{
namespace
{
/** It resolves notes that are 3 Hz apart, a semitone at 50 Hz. A longer memory would hold more
    notes that have ended, and its FFT would take more of one callback. */
constexpr double memorySeconds = 1;

/** Higher rates are averaged down to this or less, which bounds the size of the FFT. */
constexpr double highestMemoryRate = 50000;

/** The input's present level is that of this share of the memory. It bridges the beats of close
    notes. */
constexpr size_t recentDivisor = 16;

/** Input that is 30 dB below the reverb is not recorded, and at 15 dB below its own peak it has
    faded. */
constexpr float negligibleInputPower = 1e-3f, fadedInputPower = 0.03f;

/** A sustained input changes by less than 3 dB from one quarter second to the next. */
constexpr float sustainedPowerRatio = 2;
} // namespace

size_t InputMemory::decimationAt(double sampleRate)
{
    return std::bit_ceil(static_cast<size_t>(std::ceil(sampleRate / highestMemoryRate)));
}

size_t InputMemory::capacityAt(double sampleRate)
{
    return fastFftSize(toSamples(memorySeconds, sampleRate) / decimationAt(sampleRate));
}

InputMemory::InputMemory(double sampleRate, size_t numSends)
    : decimation(decimationAt(sampleRate)),
      memoryTicks(capacityAt(sampleRate) * decimation / tickSamples),
      rings(numSends, SampleRing(capacityAt(sampleRate))), tickEnergies(std::bit_ceil(memoryTicks)),
      present(numSends)
{
}

void InputMemory::reset()
{
    forget();
    for (size_t send = 0; send < numSends(); ++send)
        std::fill_n(present[send], tickSamples, 0.0f);
    std::ranges::fill(tickEnergies, 0.0f);
    numTicks = tickEnergies.size();
    recentEnergy = 0;
}

void InputMemory::forget()
{
    position = 0;
    peakEnergy = 0;
}

void InputMemory::write(const AudioBlock& sends, size_t count)
{
    for (size_t send = 0; send < numSends(); ++send)
        std::copy_n(sends[send], count, present[send] + intoTick);
    intoTick += count;
}

float InputMemory::meanEnergy(size_t count, size_t ticksAgo) const
{
    float sum = 0;
    for (auto i = numTicks - ticksAgo - count; i < numTicks - ticksAgo; ++i)
        sum += tickEnergies[i & (tickEnergies.size() - 1)];
    return sum / static_cast<float>(count);
}

void InputMemory::tick(float wetEnergy)
{
    intoTick = 0;
    auto& energy = tickEnergies[numTicks++ & (tickEnergies.size() - 1)];
    energy = 0;
    for (size_t send = 0; send < numSends(); ++send)
        energy += static_cast<float>(loops.sumOfSquares(present[send], tickSamples));

    recentEnergy = meanEnergy(memoryTicks / recentDivisor);
    peakEnergy = std::max(peakEnergy, recentEnergy);
    if (recentEnergy <= negligibleInputPower * wetEnergy)
        return;

    const auto count = tickSamples / decimation;
    for (size_t send = 0; send < numSends(); ++send)
    {
        auto* samples = present[send];
        for (auto size = tickSamples / 2; size >= count; size /= 2)
            for (size_t n = 0; n < size; ++n)
                samples[n] = samples[2 * n] + samples[2 * n + 1];
        rings[send].write(position, samples, count);
    }
    position += count;
}

size_t InputMemory::read(size_t send, float* samples) const
{
    const auto length = static_cast<size_t>(std::min<uint64_t>(position, rings[send].capacity()));
    rings[send].read(position - length, samples, length);
    return length;
}

bool InputMemory::hasFaded() const
{
    return recentEnergy < fadedInputPower * peakEnergy;
}

bool InputMemory::isSustained() const
{
    const auto quarter = memoryTicks / 4;
    const auto last = meanEnergy(quarter), earlier = meanEnergy(quarter, quarter);
    return recentEnergy > fadedInputPower * last && last < sustainedPowerRatio * earlier &&
           earlier < sustainedPowerRatio * last;
}
} // namespace tailfit
