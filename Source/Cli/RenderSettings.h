#pragma once

#include "Api/tailfit.h"
#include "Model/Layout.h"

namespace tailfit::cli
{
/** What all the renders of one command share. */
struct RenderSettings
{
    std::optional<api::Room> room = {};

    /** Each file sets the layout of its own copy. */
    api::Settings heard = {};
    std::optional<Layout> inputLayout = {}, outputLayout = {};
    double beatsPerMinute = 120;

    /** As TakeFile::findChannels() reads it, or empty. */
    std::string channel = {};

    /** A set of files may have a silent one. A single silent file is a mistake. */
    bool acceptsSilence = false;
};
} // namespace tailfit::cli
