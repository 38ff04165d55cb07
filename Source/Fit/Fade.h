#pragma once

#include "Dsp/Signal.h"

namespace tailfit
{
/** The curves that audio editors offer. With v falling from 1 to 0, their gains are the root of v,
    v, its square and cube, sin(pi v / 2) and its square, and a steady fall of 60 dB. */
enum class FadeShape
{
    squareRoot,
    linear,
    squared,
    cubed,
    equalPower,
    raisedCosine,
    exponential
};

/** A gain that was applied to the end of a response, in all channels and at all frequencies. Times
    count from the start of the file. */
struct FileFade
{
    FadeShape shape = FadeShape::linear;
    double startSeconds = 0, endSeconds = 0;

    /** The fade can be undone up to this time. What follows is too faint, or too uncertain. */
    double usableSeconds = 0;

    double gainAt(double seconds) const;
};

/** Returns the signal as it was before the fade, up to the fade's usable time. */
Signal withoutFade(Signal signal, const FileFade& fade);
} // namespace tailfit
