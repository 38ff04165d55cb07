#pragma once

/* The Api layer is the public interface, tailfit.h, and all the policy that lies between a user's
   options and the layers below. This header is not installed. It opens the handles for the layer's
   own files, and for the command's reports and tables.
*/

#include "Analysis/RoomAcoustics.h"
#include "Api/tailfit.h"
#include "Files/Audio/ReadMeasurement.h"
#include "Files/Preset/Preset.h"
#include "Head/Head.h"
#include "Import/ImportRoom.h"
#include "Match/MatchRoom.h"

namespace tailfit::api
{
/** Options that contradict each other, or that no input could make right. The command exits with 2
    for these, and with 1 for any other Error. */
class UsageError : public Error
{
public:
    using Error::Error;
};

struct Sound::Impl
{
    /** This is empty for samples. */
    std::filesystem::path file = {};
    Audio samples = {};

    /** The file's contents, if the caller has already read them. */
    std::optional<Measurement> contents = {};

    Measurement read(const ReadOptions& options) const;

    /** What an error calls it. */
    std::string subject() const;
};

/** For a caller that has read a file for its own ends. */
Sound soundOf(Measurement contents, const std::filesystem::path& file);

struct Head::Impl
{
    std::shared_ptr<const tailfit::Head> head;
};

struct Room::Impl
{
    Preset preset;

    // What was found while the room was made, and no preset stores.

    /** Aknin and Badeau's parameters, after a raw fit. */
    std::optional<ExactEstimate> exact = {};
    double exactSampleRate = 0;

    /** The part of a file that was matched, and how a dry take lay in it. */
    std::optional<RecordedSound> recording = {};
    std::optional<PairAlignment> alignment = {};

    /** The text that asStored() read the preset from, which is therefore known to open. */
    std::string storedText = {};
};

/** Rounds a new room as its file would, so that it draws the same after it is saved or pickled. */
Room asStored(Room::Impl made);

struct Analysis::Impl
{
    Measurement take;
    RoomAcoustics acoustics;
};

/** Throws UsageError for a name that is unknown, or options that do not go together. */
ImportOptions importOptionsOf(const FitOptions& options);

/** Returns the part of a response that fit() uses. */
Take takeToFit(const Sound& response, const FitOptions& options);

/** Empty text gives no layout. Throws Error for a name that is unknown. */
std::optional<Layout> layoutCalled(const std::string& name);

/** Throws Error, which starts with the subject, unless the audio has a rate and channels that the
    readers of files would accept, and only finite samples. */
void checkAudio(const Audio& audio, const std::string& subject);
void checkSamples(const Audio& audio, const std::string& subject);
void checkFinite(std::span<const float> samples, size_t channel, const std::string& subject);

inline constexpr double lowestDrawRate = 8000;
inline constexpr double lowestTempo = 20, highestTempo = 999;

/** Throws Error unless a response can be drawn at the rate. */
void checkDrawRate(double sampleRate);

inline Vector3 vectorOf(const Position& position)
{
    return {position[0], position[1], position[2]};
}

Audio audioOf(Signal signal, const Layout& layout);
Progress progressOf(const Observer& observer);
void report(const Findings& findings, const Observer& observer);

/** Adds to an error what is missing from its file, which may be the real cause. */
std::string withFileWarnings(std::string error, const Findings& ofFile);
} // namespace tailfit::api
