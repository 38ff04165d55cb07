#pragma once

#include "Dsp/Fft.h"
#include "Dsp/Random.h"
#include "Model/Controls.h"
#include "Model/Location.h"
#include "Player/Audio/Ramp.h"
#include "Player/Buses.h"

#include <atomic>

namespace tailfit
{
/** Hands a background from the thread that draws to the audio thread. A reader may meet a mixture
    of the old and the new one, which passes for part of the crossfade between them. */
struct SharedBackground
{
    /** The salt makes each room's noise its own. */
    void store(const std::optional<Background>& background, uint32_t roomSalt);

    /** A morph has the hum of two rooms. */
    static constexpr size_t numLines = 2 * mostHumLines;

    std::atomic<bool> isPresent{false}, isStereo{false};
    std::atomic<uint32_t> salt{0};

    /** The power in each hertz. */
    std::array<std::atomic<float>, numLocationBands> densities{}, coherence{};
    std::array<std::atomic<float>, numLines> humHz{}, humAmplitudes{};
};

/** Plays a background without end and without a loop. The noise is made anew for each frame, as a
    random spectrum, and the hum by oscillators. It goes to the speakers that a dry sound with the
    recording's channels would. Every function but the constructor is real-time. */
class RoomTone
{
public:
    /** The background must outlive this. */
    RoomTone(const Setup& setup, const SharedBackground& backgroundToPlay);

    /** The gain is that of the whole output. See Transport for the place. */
    void set(const Controls& controls, double outputGain, uint64_t place);
    void reset();
    void tick();

    /** Adds to the output's channels. */
    void addTo(const AudioBlock& output, size_t count);

private:
    struct Oscillator
    {
        std::complex<double> phasor = 1;
        double amplitude = 0;
    };

    void addFrame();
    void makeHum(bool isStarting);

    const SharedBackground& background;
    double sampleRate;
    std::vector<MixEntry> monoMix, stereoMix;
    RealFft fft;
    std::vector<float> window, centreBins;
    std::array<AlignedVector<Complex>, 2> spectra;
    AlignedVector<float> frame;

    /** The first half of each plays, and the second waits for the next frame. */
    std::array<std::vector<float>, 2> overlapAdd;
    std::array<std::array<float, tickSamples>, 2> samples{};
    std::array<Oscillator, SharedBackground::numLines> oscillators;

    Ramp gain;
    Random random{0};
    uint64_t seed = 0;
    size_t intoFrame = 0, intoTick = 0;
    bool isPlaying = false, isStereo = false;
};
} // namespace tailfit
