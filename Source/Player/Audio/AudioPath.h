#pragma once

#include "Engine/Convolver.h"
#include "Player/Audio/Ducker.h"
#include "Player/Audio/Freezer.h"
#include "Player/Audio/Modulator.h"
#include "Player/Audio/PreDelay.h"
#include "Player/Audio/RoomTone.h"
#include "Player/Audio/ToneFilter.h"
#include "Player/Audio/WetTap.h"
#include "Player/Audio/Width.h"
#include "Player/Buses.h"
#include "Player/Peaks.h"

namespace tailfit
{
/** What the processing after the convolver needs to know about the response that is playing. */
struct ResponseTraits
{
    /** The fraction of the response's energy that is in the side signal, left minus right. */
    double sideFraction = uncorrelatedSideFraction;
    OctaveSeconds t60Seconds{};

    /** If so, the wet side stands for the whole input, and passes its LFE on. */
    bool carriesWholeSound = false;

    bool operator==(const ResponseTraits&) const = default;
};

/** The signal chain, which applies every control that needs no new response:

      input -+- sends - pre-delay - modulation - convolver - freeze - tone - width - ducking -+- mix
             +------------------------------------- dry --------------------------------------+
                                                                                   room tone -+

    It runs on the audio thread. Every function but the constructor and allocateForControls() is
   real-time. */
class AudioPath
{
public:
    /** Throws Error for a setup that cannot be played. The others must outlive the path. */
    AudioPath(const Setup& setup, WetTap& tapToFeed, const SharedBackground& background);

    void set(const Controls& controls);
    void set(const ResponseTraits& newTraits);

    /** Call this for every block. */
    void set(double beatsPerMinute, uint64_t placeInProject,
             std::span<const float* const> sidechainOfBlock);

    /** Gets the memory that the present controls need, so that an offline render never finds a
        Reserve empty. */
    void allocateForControls();

    /** The next block starts from silence, with the controls at the values that are set by then. */
    void reset() { isStarting = true; }

    /** Samples since the last reset. */
    uint64_t position() const { return isStarting ? 0 : numProcessed; }

    /** Processes the samples from start to end. Outputs may be the same buffers as inputs. A
        setup that needsHead() has a second convolver, for its dry sound. */
    void process(Convolver& convolver, const float* const* inputs, float* const* outputs,
                 size_t start, size_t end, Convolver* dryConvolver = nullptr);

    /** The peaks since the last call. */
    Peaks takePeaks();

    /** How much longer than the response a released freeze or a modulated tail may sound. */
    double lagSeconds() const { return freezer.lagSeconds() + modulator.lagSeconds(); }

private:
    void updateTargets();
    void startFromSilence(Convolver& convolver);
    void tick(Convolver& convolver);
    void readInput(const float* const* inputs, size_t start, size_t count);
    void makeWet(Convolver& convolver, size_t count);
    void writeOutput(float* const* outputs, size_t start, size_t count);

    const AudioOps& ops = audioOps();
    Buses buses;
    WetTap& tap;
    double sampleRate;
    std::vector<std::array<bool, 2>> inputMeters, outputMeters;
    std::optional<size_t> lfe;
    bool isStereo;

    Controls wanted;
    double tempo = 120;
    uint64_t place = 0;
    double outputLevel = 0;
    std::span<const float* const> sidechain;
    ResponseTraits traits;
    bool isStarting = true, isChanged = true;
    uint64_t numProcessed = 0;
    Peaks peaks;

    PreDelay preDelay;
    Modulator modulator;
    Freezer freezer;
    ToneFilter tone;
    Width width;
    Ducker ducker;
    RoomTone roomTone;
    Ramp sendGain, dryGain, wetGain, lfeGain;
    AudioBlock input, sends, dry, wet;
};
} // namespace tailfit
