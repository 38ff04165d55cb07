#pragma once

#include "Playback/Request.h"

namespace tailfit::cli
{
/** What all the renders of one command share. */
struct RenderSettings
{
    ResponseRequest request;
    std::optional<Layout> inputLayout = {}, outputLayout = {};
    double beatsPerMinute = 120;

    /** As TakeFile::findChannels() reads it, or empty. */
    std::string channel = {};

    /** A set of files may have a silent one. A single silent file is a mistake. */
    bool acceptsSilence = false;
};
} // namespace tailfit::cli
