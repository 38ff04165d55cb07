#pragma once

#include "Files/AudioSignature.h"
#include "Files/WholeFile.h"

#include <optional>

namespace tailfit
{
// FFmpeg ends quietly where a file was cut. These find the cut from the sizes that the file states.

/** Returns nothing unless an MP4, a Matroska or a CAF file was cut within its media. Otherwise
    returns how many of its bytes FFmpeg can use. */
std::optional<uint64_t> findContainerCut(OpenFile& file, AudioKind kind);

/** Whether a frame of MP3, of MP2 or of AAC in ADTS is shorter than its header says. */
bool isFrameCut(std::string_view frame);
} // namespace tailfit
