#include "Player/Audio/InputTap.h"

#include "Dsp/Maths.h"

#include <array>
#include <thread>

namespace tailfit
{
namespace
{
/** Samples below -120 dBFS are silence, of which a stretch is kept, as zeros. That is long enough
    for the matcher to detect it as a gap between clips. */
constexpr float tapSilence = 1e-6f;
constexpr double longestKeptSilenceSeconds = 0.3;

/** A sample above +60 dBFS is a fault of the host. */
constexpr float loudestTappedSample = 1000;
} // namespace

InputTap::Listener::Listener(InputTap& tapToUse, const Setup& setup, double longestSeconds)
    : tap(tapToUse), capacity(toSamples(longestSeconds, setup.sampleRate)),
      sound(Signal::silence(setup.sampleRate, setup.input == Layout::stereo ? 2 : 1, capacity))
{
    tap.listener = this;
}

double InputTap::Listener::fraction() const
{
    return static_cast<double>(numHeard) / static_cast<double>(capacity);
}

void InputTap::Listener::detach()
{
    // The writer raises its flag before it reads the pointer, so once the pointer is gone and the
    // flag has been seen down, it cannot be in this listener.
    auto* self = this;
    tap.listener.compare_exchange_strong(self, nullptr);
    while (tap.isWriting)
        std::this_thread::yield();
}

Signal InputTap::Listener::finish()
{
    detach();
    for (auto& channel : sound.channels)
    {
        channel.resize(numHeard);
        channel.shrink_to_fit();
    }
    return std::move(sound);
}

void InputTap::Listener::append(const float* const* inputs, size_t numSamples, const Setup& current)
{
    if (current.sampleRate != sound.sampleRate)
        isEnded = true;
    if (isEnded)
        return;

    const auto numSummed = isAmbisonic(current.input) ? 1 : numChannelsOf(current.input);
    const auto lfe = channelWith(SpeakerRole::lfe, current.input);
    const auto longestKeptSilence = toSamples(longestKeptSilenceSeconds, current.sampleRate);
    auto count = numHeard.load(std::memory_order_relaxed);
    for (size_t n = 0; n < numSamples && count < capacity; ++n)
    {
        std::array<float, 2> frame{};
        for (size_t c = 0; c < numSummed; ++c)
            if (const auto sample = inputs[c][n];
                c != lfe && std::abs(sample) < loudestTappedSample)
                frame[c % sound.numChannels()] += sample;

        numSilent = std::abs(frame[0]) + std::abs(frame[1]) < tapSilence ? numSilent + 1 : 0;
        if (numSilent > longestKeptSilence)
            continue;
        for (size_t c = 0; c < sound.numChannels(); ++c)
            sound.channels[c][count] = numSilent > 0 ? 0 : frame[c];
        ++count;
    }
    numHeard = count;
    if (count == capacity)
        isEnded = true;
}

void InputTap::write(const float* const* inputs, size_t numSamples)
{
    if (listener.load(std::memory_order_relaxed) == nullptr)
        return;

    isWriting = true;
    if (auto* open = listener.load())
        open->append(inputs, numSamples, setup);
    isWriting = false;
}
} // namespace tailfit
