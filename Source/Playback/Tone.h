#pragma once

#include "Model/Controls.h"
#include "Model/Response.h"

#include <complex>
#include <functional>

namespace tailfit
{
/** Converts left and right to mid and side, or the reverse. The energy is preserved. */
void convertMidSide(std::vector<float>& first, std::vector<float>& second);

using Transfer = std::function<std::complex<double>(double hz)>;

/** Filters every channel by an analogue filter's response, so that it is the same at every rate. */
void applyTransfer(Signal& response, const Transfer& transfer);

/** Returns the response of one band of the equaliser. */
std::complex<double> eqBandAt(const Controls& controls, size_t band, double hz);

/** Returns the response of the tilt, the Butterworth cuts and the equaliser's bands
    together. All are minimum-phase, so they cause no pre-ringing. */
std::complex<double> toneAt(const Controls& controls, double hz);

bool changesTone(const Controls& controls);

/** How much of the tone a response holds. */
enum class ToneStage
{
    whole,

    /** A player filters the wet signal by digitalSections(), so that a change is heard at once. The
        response holds toneAt() over their gain, which is near 1. Together they are the whole tone.
     */
    remainder
};

/** The time in which the slowest of the filters rings out. */
double toneRingSeconds(const Controls& controls);

/** Applies toneAt(), or its remainder. A short response is lengthened, so that a narrow band can
   ring out. With Reverse on, the remainder is that for a response which is then reversed. */
void applyTone(Signal& response, const Controls& controls, ToneStage stage = ToneStage::whole);

/** The most by which the remainders of two settings differ, where the second's tone is audible. */
double remainderChangeDb(const Controls& from, const Controls& to, double sampleRate);

/** Returns what is heard of a response that holds only the remainder. */
Response withLiveTone(Response response, const Controls& controls);

/** Applies width and mono bass to the side signal of each left-right pair, or to the Ambisonic
    channels that are antisymmetric between left and right. Width preserves the energy of a pair. */
void applyWidth(Response& response, const Controls& controls);
} // namespace tailfit
