#pragma once

#include "Playback/ResponseMaker.h"
#include "Players.h"

namespace tailfit::bench
{
/** The hall that the plugin starts with, as it asks for it in stereo at 48 kHz, with the decay
    control set to give a response of this length. */
ResponseRequest hallRequest(double seconds);

Job hallJob(double seconds, size_t blockSize);
} // namespace tailfit::bench
