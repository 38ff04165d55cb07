#pragma once

#include "Files/Audio/AudioReader.h"
#include "Files/Audio/TimeRange.h"

#include <map>

namespace tailfit
{
/** A recorder's or a camera's file as one list of channels. They count from 0, in the file's own
    order and on through its tracks. */
struct TakeFile
{
    /** Reads the headers. Throws Error, naming the file, if no track can be read. */
    explicit TakeFile(const std::filesystem::path& file);

    /** Finds "2" or "Boom", or a stereo pair such as "3+4". Throws Error with a list of the
        channels if there is no such one. The text calls the file "it". */
    std::vector<size_t> findChannels(std::string_view text) const;

    /** Returns a clause such as "its channels are 1 'Boom', 2 'Lav'". */
    std::string listOfChannels() const;

    struct Channel
    {
        /** The track, and the place among the channels that its AudioReader gives. */
        size_t track = 0, index = 0;
        double sampleRate = 0;

        /** iXML's name, or empty. */
        std::string name = {};
    };

    std::filesystem::path path;
    std::vector<Channel> channels;
    TimeStamp stamp;

    /** The length of the longest track, as its header states it, or else noEnd. */
    double seconds = 0;

    /** Whether the file says that it is Ambisonic or mid-side. */
    bool isMatrixed = false;
};

/** Streams some of a take's channels. Each track has a reader of its own, so tracks may differ in
    rate and length, and one that is not wanted is not decoded. */
class TakeReader
{
public:
    TakeReader(const TakeFile& take, const std::vector<size_t>& wanted);

    /** Moves to a time. Where the format cannot seek, that takes many calls, so that the caller
        can give up. Returns true once it is there, or at the end. */
    bool approach(double seconds);

    /** Reads on up to a time. Each channel is a mono signal, which is short if its track ends. */
    std::vector<Signal> readUntil(double seconds);

    /** Returns the time that the furthest track has reached. */
    double seconds() const;

    /** See AudioReader::findings(). */
    Findings findings() const;

private:
    std::vector<TakeFile::Channel> channels;
    std::map<size_t, AudioReader> tracks;
    std::optional<double> soughtSeconds;
};
} // namespace tailfit
