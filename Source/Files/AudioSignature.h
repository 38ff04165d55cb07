#pragma once

#include <cstddef>
#include <string_view>

namespace tailfit
{
/** How many of a file's first bytes these functions look at. */
inline constexpr size_t signatureBytes = 64;

/** Whether they start one of the usual audio formats. */
bool hasAudioSignature(std::string_view head);

/** For something that is often taken for readable audio, words that follow "is". Else empty. */
std::string_view describeOtherFormat(std::string_view head);
} // namespace tailfit
