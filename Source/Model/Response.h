#pragma once

#include "Dsp/Signal.h"
#include "Model/Layout.h"

#include <string>

namespace tailfit
{
/** Every drawn response has this long before its onset, which is a model's time zero. */
inline constexpr double leadSeconds = 0.001;

/** The direct sound is what arrives within this time of the onset. */
inline constexpr double directSeconds = 0.0025;

/** An impulse response and the meaning of its channels. */
struct Response
{
    Signal signal;
    Layout layout = Layout::mono;
};

/** A response as read from a file: finite samples, not all zero, otherwise untouched. */
struct Measurement
{
    Response response;
    std::string name;

    /** What the reader assumed or found, as sentences for the user. */
    std::vector<std::string> notes;
};
} // namespace tailfit
