#pragma once

#include "Dsp/Signal.h"
#include "Files/Audio/Broadcast.h"
#include "Files/Limits.h"
#include "Model/Response.h"

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <span>
#include <string>

namespace tailfit
{
/** How the audio that is read compares with what its file says of itself. */
enum class AudioExtent
{
    whole,
    lengthRepaired, // The header's length was too short or unset, so the file is read to its end.
    cutShort,
    linksLeftOut // A chained Ogg goes on with another rate or other channels.
};

/** The contents of an audio file's header. */
struct AudioInfo
{
    double sampleRate = 0;
    size_t numChannels = 0;

    /** This is empty if the header gives no length. A damaged file may hold fewer samples, and the
        length of lossy audio is approximate. */
    std::optional<uint64_t> numSamples = {};

    /** The speakers as a WAV channel mask, or 0 if the file names none. */
    uint32_t channelMask = 0;

    /** The mask that the file's format implies, which many files that are not surround have too. */
    uint32_t impliedMask = 0;

    /** The file's own order of speakers, if the reader has changed that. */
    std::optional<Layout> storedLayout = {};

    /** The layout that iXML's names for the tracks spell out, if they all name channels. */
    std::optional<Layout> layoutOfTrackNames = {};

    /** True if the file has the B-format identifier of .amb files, which implies FuMa. */
    bool markedFuma = false;

    /** In a compressed file, this may show only once the end has been reached. */
    AudioExtent extent = AudioExtent::whole;

    /** The length that the audio should have had, if some is missing. It is 0 if unknown. */
    double wholeSeconds = 0;

    /** The file's titles, comments and descriptions, concatenated. */
    std::string description = {};

    Attribution attribution = {};

    /** The playable audio tracks of a film, of which the members above describe one. */
    size_t numTracks = 1;

    /** A film's timecode. Broadcast.h reads that of a sound recorder. */
    TimeStamp cameraTime = {};
};

/** Streams an audio file, whose format is recognised from its content. Samples are not altered,
    but channels that the file assigns to speakers come in WAV order. Throws Error, naming the file
    and the cause, if the file is unreadable, exceeds the limits or has samples that are not
    finite. */
class AudioReader
{
public:
    /** Opens one of AudioInfo::numTracks, from 0, or else the main track. */
    explicit AudioReader(const std::filesystem::path& path, std::optional<size_t> track = {});
    ~AudioReader();
    AudioReader(const AudioReader&) = delete;
    AudioReader& operator=(const AudioReader&) = delete;

    const AudioInfo& info() const;

    /** Replaces the block with the next samples and returns their number, which is 0 at the end.
        If channels are listed, the others are left empty. */
    size_t read(Signal& block, size_t mostSamples, std::span<const size_t> wanted = {});

    /** Returns the place in the file of each channel that read() gives. */
    const std::vector<size_t>& channelOrder() const;

    /** Returns the number of the next sample that read() gives. */
    uint64_t position() const;

    /** Moves to a sample, or as near before it as the format allows. From that sample on, read()
        gives what it would have given after reading up to it. Call info() anew afterwards. */
    void seekBefore(uint64_t sample);

    /** Reads the rest of the file. Memory is allocated for the samples that are present, never
        for the length that the header claims. */
    Signal readAll(double longestSeconds = limits::longestSeconds);

    /** Says what is missing from the file, or was repaired. Every caller that reads samples must
        pass this on to the user, once it has read all that it needs. */
    Findings findings() const;

private:
    struct Stream;
    std::unique_ptr<Stream> stream;
    bool canSeek = true;
};

Signal readAudio(const std::filesystem::path& path, double longestSeconds = limits::longestSeconds);

/** Bounds the memory that a damaged file can make FFmpeg take, even where that is a shared library.
    The bound holds for the whole process, so only a program calls this, and never a plugin. */
void claimSharedFfmpeg();

/** Returns the usual extensions of audio files as a pattern for file dialogs: "*.wav;*.aif;...". */
std::string_view audioWildcards();

/** Recognises audio by its first bytes, or by its extension so that a damaged file is reported
    and not skipped. Never throws. */
bool looksLikeAudio(const std::filesystem::path& path);
} // namespace tailfit
