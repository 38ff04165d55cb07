#pragma once

#include "Files/Audio/AudioReader.h"
#include "Files/Audio/ChannelLabels.h"
#include "Files/AudioSignature.h"
#include "Files/WholeFile.h"

#include <stdexcept>

namespace tailfit
{
/** Decodes one family of formats for AudioReader, which checks the limits and the samples. */
class Decoder
{
public:
    virtual ~Decoder() = default;

    /** Reads interleaved samples in the file's own order of channels. Returns how many each
        channel got, which may be fewer than asked for, but is 0 only at the end. */
    virtual size_t read(float* interleaved, size_t mostSamples) = 0;

    /** Moves to a sample or to one before it, and returns which. Returns nothing, or throws
        DamagedAudio, if it cannot do so exactly. The decoder is then of no more use. */
    virtual std::optional<uint64_t> seekBefore(uint64_t /*sample*/) { return std::nullopt; }

    AudioInfo info;
    ChannelLabels labels;

protected:
    /** For a format whose header states the exact length. Call it at the end of the audio. */
    void compareWithStatedLength(uint64_t numRead)
    {
        const auto stated = info.numSamples.value_or(numRead);
        if (numRead != stated)
            info.extent = numRead < stated ? AudioExtent::cutShort : AudioExtent::lengthRepaired;
        info.wholeSeconds = static_cast<double>(stated) / info.sampleRate;
    }
};

/** A lossy codec's output depends on the frames before. It has settled after this long. */
inline constexpr double preRollSeconds = 1;

/** Thrown by a decoder that finds the data malformed. The text is the technical cause. */
struct DamagedAudio : std::runtime_error
{
    using std::runtime_error::runtime_error;
};

/** Thrown for a sound file that cannot be used. The text follows the file's name. */
struct UnusableAudio : std::runtime_error
{
    using std::runtime_error::runtime_error;
};

/** Throws UnusableAudio if the rate or the number of channels is beyond the limits. */
void checkAudioFormat(const AudioInfo& info);

// The file must outlive the decoder.

/** Opens WAV, AIFF, CAF and their kin with libsndfile. */
std::unique_ptr<Decoder> openSoundDecoder(OpenFile& file);

/** Opens an Ogg file. The links of a chain are read one after another. */
std::unique_ptr<Decoder> openOggDecoder(OpenFile& file, uint64_t start);

/** Opens one link of Vorbis or Opus with libsndfile. */
std::unique_ptr<Decoder> openOggLinkDecoder(OpenFile& file, uint64_t start, uint64_t length);

/** Opens FLAC of any bit depth with libFLAC. The kind is FLAC, or Ogg for one link of that. */
std::unique_ptr<Decoder> openFlacDecoder(OpenFile& file, AudioKind kind, uint64_t start,
                                         uint64_t length);

/** Opens one of the playable audio tracks in a range of the file with FFmpeg, or else the main one.
    The kind is a film's container, CAF, WavPack, ADTS or MPEG audio. */
std::unique_ptr<Decoder> openMediaDecoder(OpenFile& file, AudioKind kind,
                                          std::optional<size_t> track = {}, uint64_t start = 0,
                                          uint64_t length = UINT64_MAX, bool isRangeCut = false);

/** Opens an impulse response that REW exported as text. */
std::unique_ptr<Decoder> openRewDecoder(OpenFile& file);
} // namespace tailfit
