#pragma once

#include "Files/Audio/SoundFile.h"
#include "Model/Layout.h"

namespace tailfit
{
/** Tells libsndfile the layout, before any sample is written. */
void markLayout(SNDFILE* handle, const Layout& layout, int container);

/** Adds to a closed file what libsndfile cannot write: a mask that leaves channels out, and any
    comment in Wave64. */
void completeLayoutMarks(OpenFile& file, const Layout& layout, uint32_t mask);
} // namespace tailfit
