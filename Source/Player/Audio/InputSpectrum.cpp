#include "Player/Audio/InputSpectrum.h"

#include "Dsp/Maths.h"

namespace tailfit
{
namespace
{
/** The window peaks late, so that the notes of a new chord are not hidden by those of the last. A
    later peak resolves close notes less well. */
constexpr double windowPeak = 0.62;

/** A tone must stand out from this many bins on each side, about as many hertz. Fewer miss the
    notes of a cluster, and more take a narrow band of noise for tones. */
constexpr size_t numBinsAroundPitch = 48;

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

InputSpectrum::InputSpectrum(double sampleRate)
    : decimation(InputMemory::decimationAt(sampleRate)), fft(InputMemory::capacityAt(sampleRate)),
      window(windowTable()), powers(fft.numBins()), frame(fft.size()), bins(fft.numBins())
{
    peaks.reserve(mostTones);
}

void InputSpectrum::analyse(const InputMemory& memory, size_t send)
{
    // The window shrinks to a sound that is shorter than the memory, which lowers its side lobes.
    const auto length = memory.read(send, frame.data());
    const auto stride = numWindowSteps / static_cast<float>(std::max<size_t>(length, 1));
    const auto scale = 1 / static_cast<float>(fft.size());
    for (size_t n = 0; n < length; ++n)
    {
        const auto place = (static_cast<float>(n) + 0.5f) * stride;
        const auto step = static_cast<size_t>(static_cast<int>(place));
        const auto beyond = place - static_cast<float>(static_cast<int>(place));
        frame[n] = frame[n] * scale * (window[step] + beyond * (window[step + 1] - window[step]));
    }
    std::fill(frame.begin() + static_cast<ptrdiff_t>(length), frame.end(), 0.0f);

    fft.forward(frame.data(), bins.data());
    for (size_t k = 0; k < powers.size(); ++k)
        powers[k] = (send == 0 ? 0 : powers[k]) + squaredMagnitude(bins[k]);
}

std::span<const TonePeak> InputSpectrum::tones(size_t fftSize)
{
    findTones(powers, numBinsAroundPitch, peaks);
    for (auto& peak : peaks)
        peak.bin *= static_cast<double>(fftSize) / static_cast<double>(fft.size() * decimation);
    return peaks;
}
} // namespace tailfit
