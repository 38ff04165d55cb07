#pragma once

#include "Dsp/Fft.h"
#include "Dsp/Signal.h"
#include "Head/Head.h"

namespace tailfit
{
/** The spectra of the left and the right ear, in bins of headBinHz up to half the head's rate. */
using EarSpectra = std::array<AlignedVector<Complex>, 2>;

/** A head at one sample rate. The head must outlive it. */
class HeadFilters
{
public:
    HeadFilters(const Head& headToUse, double sampleRate);

    /** Returns the left and the right ear's response to a plane wave from a direction. Between
        measured directions, their levels and their delays are interpolated apart. */
    Signal towards(const Vector3& direction) const { return responsesOf(spectraAt(direction)); }

    /** The same for the nearest direction that was measured, which is quicker. */
    Signal nearest(const Vector3& direction) const { return responsesOf(spectraAt(direction, 1)); }

    /** The sample of each response at which the wave would reach the centre of the head. */
    size_t leadSamples() const;

    EarSpectra spectraAt(const Vector3& direction, size_t numNeighbours = 3) const;
    Signal responsesOf(const EarSpectra& spectra) const;

private:
    const Head& head;
    double rate;
    RealFft ownFft, outputFft;

    /** At a lower rate than the head's, a response needs room to ring before its start. */
    size_t extraSamples;

    /** How much later each ear's onset is, in samples, for a source at the left. */
    std::array<double, 2> onsetSlopes{};
};

/** Convolves samples with each channel of a filter, and adds the result to as many channels of a
    sum, which grows to hold it. It starts at a position there, and what lies before 0 is lost. */
void addFiltered(Signal& sum, size_t firstChannel, std::span<const float> samples,
                 const Signal& filter, ptrdiff_t position, double gain = 1);
} // namespace tailfit
