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

    static DetectedLayout assumed(const Layout& layout, FindingCode reason);

    /** Only the user can choose among these. Until then the channels are discrete. */
    static DetectedLayout oneOf(const std::vector<Layout>& candidates);

    bool isFrom(FindingCode reason) const { return finding && finding->code == reason; }
};

/** Returns the layout that a file's header states: Tailfit's comment, the names of its tracks, the
    B-format identifier or its channel mask, in that order. */
std::optional<DetectedLayout> markedLayout(const AudioInfo& info);

/** Returns the layout that is named in full in a file's name, or else in its description. */
std::optional<DetectedLayout> namedLayout(const AudioInfo& info, std::string_view fileName);

/** Returns the marked or else the named layout, for audio whose sound cannot be asked. */
std::optional<DetectedLayout> statedLayout(const AudioInfo& info, std::string_view fileName);

/** Many programs put the mask of quad or of LCRS on any four channels. So markedLayout() leaves
    those out, and they count unless the sound is plainly something else. */
std::optional<Layout> layoutOfDefaultMask(const AudioInfo& info);

/** Returns the layout that an unmarked file has if it has an LFE. */
std::optional<Layout> usualLayoutWithLfe(const AudioInfo& info);

/** Finds the layout of a response, from its header, its name and its sound. */
DetectedLayout detectLayout(const Signal& response, const AudioInfo& info,
                            std::string_view fileName);
} // namespace tailfit
