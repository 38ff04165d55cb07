#pragma once

#include "Dsp/PaddedFft.h"
#include "Dsp/Random.h"
#include "Space/ArrayRoom.h"

namespace tailfit
{
/** Noise with the coherence of a room's field at an array. Each bin of a spectrum is one plane wave
    from a random direction, so the coherence is right on average at every frequency, for any
    geometry and with no matrix to factorise. Any window in time mixes many bins. */
class PlaneWaveNoise
{
public:
    /** The room must outlive this. */
    explicit PlaneWaveNoise(const ArrayRoom& roomToUse);

    /** Takes the field at a time after the onset. Times must not decrease. */
    void moveTo(double seconds);

    /** Fills the bins of each sensor, but for the first and the last, with a mean power of 1. */
    void fill(std::span<Spectrum> spectra, double binHz, Random random) const;

    /** Returns each sensor's excitation, as drawExcitation() gives it for one. Every image source
        arrives from a direction of its own. The rate is the transform's. */
    std::vector<Spectrum> excitations(const PaddedFft& fft, double seconds, uint64_t seed) const;

private:
    /** The field in one octave. */
    struct Mixture
    {
        /** Each direction occurs in proportion to its power. */
        std::vector<uint16_t> directions;

        /** By sensor, the gain that brings its power to 1. */
        std::vector<float> scales;
    };

    Mixture mixtureOf(const DirectionalDecay& decay, double seconds) const;
    void addImages(std::span<float> samples, size_t sensor, std::span<const float> images,
                   double sampleRate, uint64_t seed) const;

    const ArrayRoom& room;
    size_t numSensors;

    /** How a wave reaches a sensor, at [direction * numSensors + sensor]. */
    std::vector<float> gains, leadsSeconds;

    /** The last also applies to all higher octaves. */
    std::vector<Mixture> octaves;
    double fieldSeconds = 0;
};
} // namespace tailfit
