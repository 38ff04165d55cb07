#pragma once

#include "Playback/Shaping.h"
#include "Synthesis/ShortTimeFft.h"

namespace tailfit
{
/** Gives a finished draw other decay times, in a small part of the time that a new draw takes. Each
    band's energy decay curve is stretched in time by a gain, and the band keeps its energy. */
class DecayPreview
{
public:
    /** The controls are those that the parts were drawn with. */
    DecayPreview(const ResponseParts& drawn, const Controls& drawnControls);

    /** Whether the decay controls are near enough to those of a draw. */
    static bool reaches(const Controls& drawnControls, const Controls& controls);

    ResponseParts withDecayOf(const Controls& controls);

private:
    /** Returns a band's gain in each frame. */
    std::vector<double> stretchingGains(size_t band, double factor) const;

    Controls original;

    /** The parts without the samples of their reverberation. */
    ResponseParts blank;
    size_t numSamples;
    ShortTimeFft transform;

    /** The spectra, by channel and frame. */
    std::vector<std::vector<Spectrum>> frames;

    /** By band and frame, the energy of all channels and the logarithm of all that is left. */
    std::vector<std::vector<double>> energies, logRemaining;
};
} // namespace tailfit
