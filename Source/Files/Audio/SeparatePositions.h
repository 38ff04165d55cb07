#pragma once

#include "Files/Audio/PartnerFiles.h"

namespace tailfit
{
/** Seats are lettered too, so `Row L` and `Row R` only look like partners. Returns why the files of
    a group were measured at separate positions, going by their names, their neighbours and their
    sound, or an empty string. The files must pass whyNotPartners(). Never throws. */
std::string whySeparatePositions(const FileGroup& group);
} // namespace tailfit
