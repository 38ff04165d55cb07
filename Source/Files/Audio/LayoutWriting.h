#pragma once

#include "Files/Audio/SoundFile.h"
#include "Model/Layout.h"

namespace tailfit
{
/** Returns nothing for mono, stereo and discrete channels. */
std::string commentToWrite(const Layout& layout);

/** Tells libsndfile the layout, before any sample is written. */
void markLayout(SNDFILE* handle, const Layout& layout, int container);

/** Puts the mask into a closed WAV, as libsndfile cannot write one that leaves channels out. */
void writeChannelMask(OpenFile& file, const Layout& layout, uint32_t mask);
} // namespace tailfit
