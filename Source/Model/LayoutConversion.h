#pragma once

#include "Dsp/Signal.h"
#include "Model/Layout.h"

namespace tailfit
{
// Some layouts hold the same sound in different ways: speakers in another order, mid and side for
// left and right, or Ambisonics in another convention. These convert between them without loss.

/** Returns the usual one among the layouts that hold the same sound: speakers in the order of WAV,
    or AmbiX. */
Layout standardLayout(const Layout& layout);

bool areEquivalent(const Layout& first, const Layout& second);

/** Returns stereo for mid-side and AmbiX for A-format, which only files have, and any other layout
    as it is. */
Layout withoutMatrix(const Layout& layout);

/** The layouts must be equivalent. */
Signal convertChannels(Signal signal, const Layout& from, const Layout& to);
} // namespace tailfit
