#pragma once

#include <cstddef>
#include <memory>

namespace tailfit
{
/** Holds a sound at steady level and colour. It goes after the convolver, on the wet signal.

    While frozen, the held sound takes the place of the signal. On release it decays as a tail
    would, and the signal comes back as it does so. Otherwise the signal passes untouched. */
class Freezer
{
public:
    Freezer(double sampleRate, size_t numChannels);
    ~Freezer();

    /** Real-time, on the audio thread. A released sound falls 60 dB in releaseSeconds. */
    void setFrozen(bool shouldBeFrozen, double releaseSeconds);

    /** Real-time. Works in place, on any number of finite samples. */
    void process(float* const* channels, size_t numSamples);

    /** Real-time, on the audio thread. Drops the held sound. */
    void reset();

    /** On the audio thread. Whether a held or released sound is still playing. */
    bool isSounding() const;

private:
    class Parts;
    std::unique_ptr<Parts> parts;
};
} // namespace tailfit
