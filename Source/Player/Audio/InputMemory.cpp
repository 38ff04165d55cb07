#include "Player/Audio/InputMemory.h"

#include "Dsp/Maths.h"

namespace tailfit
{
namespace
{
/** It resolves notes that are 3 Hz apart, a semitone at 50 Hz. A longer memory would hold more
    notes that have ended, and its FFT would take more of one callback. */
constexpr double memorySeconds = 1;

/** The window peaks late, so that the notes of a new chord are not hidden by those of the last. A
    later peak resolves close notes less well. */
constexpr double windowPeak = 0.62;

/** A tone must stand out from this many bins on each side, about as many hertz. Fewer miss the
    notes of a cluster, and more take a narrow band of noise for tones. */
constexpr size_t numBinsAroundPitch = 48;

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

size_t decimationFor(double sampleRate)
{
    return std::bit_ceil(static_cast<size_t>(std::ceil(sampleRate / highestMemoryRate)));
}

/** The window is read from a short table that all instances share. */
constexpr size_t numWindowSteps = 2048;

const std::vector<float>& windowTable()
{
    static const auto table = []
    {
        std::vector<float> values(numWindowSteps + 2);
        for (size_t n = 0; n < numWindowSteps; ++n)
        {
            const auto x = static_cast<double>(n) / numWindowSteps;
            values[n] = static_cast<float>(
                square(sineRise(x, 0, windowPeak) * sineRise(1 - x, 0, 1 - windowPeak)));
        }
        return values;
    }();
    return table;
}
} // namespace

InputMemory::InputMemory(double sampleRate, size_t numSends)
    : decimation(decimationFor(sampleRate)),
      fft(fastFftSize(toSamples(memorySeconds, sampleRate) / decimation)),
      rings(numSends, SampleRing(fft.size())), window(windowTable()), powers(fft.numBins()),
      tickEnergies(std::bit_ceil(fft.size() * decimation / tickSamples)),
      memoryTicks(fft.size() * decimation / tickSamples), frame(fft.size()), bins(fft.numBins())
{
    peaks.reserve(mostTones);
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
        energy += audioOps().sumOfSquares(present[send], tickSamples);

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

void InputMemory::analyse(size_t send)
{
    // The window shrinks to a sound that is shorter than the memory, which lowers its side lobes.
    const auto length = static_cast<size_t>(std::min<uint64_t>(position, fft.size()));
    const auto stride = numWindowSteps / static_cast<float>(std::max<size_t>(length, 1));
    const auto scale = 1 / static_cast<float>(fft.size());
    std::fill(frame.begin() + static_cast<ptrdiff_t>(length), frame.end(), 0.0f);
    rings[send].forEach(position + fft.size() - length, length,
                        [&](float sample, size_t n)
                        {
                            const auto place = (static_cast<float>(n) + 0.5f) * stride;
                            const auto step = static_cast<size_t>(static_cast<int>(place));
                            const auto beyond = place - static_cast<float>(static_cast<int>(place));
                            frame[n] = sample * scale *
                                       (window[step] + beyond * (window[step + 1] - window[step]));
                        });
    fft.forward(frame.data(), bins.data());
    for (size_t k = 0; k < powers.size(); ++k)
        powers[k] = (send == 0 ? 0 : powers[k]) + squaredMagnitude(bins[k]);
}

std::span<const TonePeak> InputMemory::tones(size_t fftSize)
{
    findTones(powers, numBinsAroundPitch, peaks);
    for (auto& peak : peaks)
        peak.bin *= static_cast<double>(fftSize) / static_cast<double>(fft.size() * decimation);
    return peaks;
}
} // namespace tailfit
