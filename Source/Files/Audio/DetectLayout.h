#pragma once

#include "Files/Audio/AudioReader.h"
#include "Model/Finding.h"
#include "Model/Layout.h"

namespace tailfit
{
struct DetectedLayout
{
    Layout layout = Layout::discrete;

    /** What was assumed and why. There is none for mono and stereo. */
    std::optional<Finding> finding = {};
};

/** Returns the layout that a file's metadata or name states, if it matches the number of
    channels. Returns nothing for four channels that are only called B-format, because the
    convention is unknown, and for a quad channel mask, because many programs put that on any
    four channels. */
std::optional<DetectedLayout> statedLayout(const AudioInfo& info, std::string_view fileName);

/** Returns the stated layout of a response, or else infers one from its signals. */
DetectedLayout detectLayout(const Signal& response, const AudioInfo& info,
                            std::string_view fileName);
} // namespace tailfit
