#pragma once

#include <cstddef>
#include <string_view>

namespace tailfit
{
/** The functions below examine this many bytes from the start of a file. */
inline constexpr size_t signatureBytes = 640;

enum class AudioKind
{
    unknown,
    waveOrAiff,
    caf,
    flac,
    ogg,
    au,
    id3Tag,
    mp3,
    mp1Or2,
    adts,
    mp4,
    matroska,
    mxf,
    transportStream,
    wavPack,
    rewText
};

/** MP4 includes M4A and MOV, Matroska includes WebM, and a transport stream AVCHD. */
AudioKind audioKindOf(std::string_view head);

/** Returns true if the bytes begin a common format that holds audio. */
bool hasAudioSignature(std::string_view head);

/** Recognises formats that users mistake for readable audio, and returns a phrase to follow "the
    file is". Returns an empty string for anything else. */
std::string_view describeOtherFormat(std::string_view head);
} // namespace tailfit
