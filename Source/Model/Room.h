#pragma once

/* The Model layer holds the plain data that all other layers pass around. At its centre is the
   Room: importing, matching and designing make one, a preset stores it, and playback plays it.

       const Room room = importRoom(readMeasurement("hall.wav"));
       const auto t30 = decaySecondsAt(room.model(), 1000);
       if (const auto* sampled = std::get_if<Sampled>(&room.sound))
           writeAudio("kept.wav", {sampled->samples.signal, room.model().layout});
*/

#include "Model/Fidelity.h"
#include "Model/Finding.h"
#include "Model/Location.h"
#include "Model/RoomDesign.h"
#include "Model/RoomEstimate.h"
#include "Model/Sound.h"

#include <cstdint>

namespace tailfit
{
struct RoomInfo
{
    std::string name, category, credit, licence;

    /** What the preset is for, such as "vocal" or "drums", in lower case. */
    std::vector<std::string> tags = {};

    /** How it sounds, in one line. */
    std::string description = {};
};

enum class FitMethod
{
    subband,
    exact
};

/** The names on the command line and in files, in the order of the enum. */
inline constexpr std::array<std::string_view, 2> fitMethodNames{"subband", "exact"};

/** Written by hand or by another program, which may give its method any name. */
struct Authored
{
    std::string method;
};

/** What a folder fit made a room from, so that its next run can tell whether to fit it again. Each
    member is only compared. */
struct FitSource
{
    /** The response's name, after those of the input folder and its subfolders. */
    std::string name;

    /** A hash of the samples, the options that shape the fit, and the labels that were given. */
    std::string fingerprint, options, labels;
};

/** Fitted to an impulse response, whether that was measured or recovered from a pair of takes. */
struct Fitted
{
    FitMethod method = FitMethod::subband;
    std::optional<FitSource> source = {};
};

/** Computed from dimensions and materials. */
struct Designed
{
    /** A plate or a chamber has none, because designRoom() would make another room from it. */
    std::optional<RoomDesign> recipe;
};

/** How a room was made. One that was matched blindly has a RoomEstimate. */
using Origin = std::variant<Authored, Fitted, RoomEstimate, Designed>;

/** How levelled playback brings a room to the loudness of its input. */
enum class Levelling
{
    gain,
    balanced // It also evens the spectrum, as for the factory rooms. See Playback/Balance.h.
};

/** A higher limit evens the loudness of more rooms, and lifts their rings and thumps with it. */
inline constexpr double usualBalanceLimitDb = 12;

struct Room
{
    RoomInfo info;
    Sound sound = {};
    Origin origin = {};
    Levelling levelling = Levelling::gain;

    /** This is empty if the room was never compared with a measurement. */
    Fidelity fidelity = {};
    Findings findings = {};

    /** See Salt.h. It is 0 in a room of format version 1 or 2, which so keeps its draws. */
    uint32_t salt = 0;

    /** The most that balancing lifts or lowers a band. */
    double balanceLimitDb = usualBalanceLimitDb;

    /** The share of the decibels that Attack takes which are given back. It is 0 in a room that was
        stored with Attack on by format version 1 or 2, which so keeps its level. */
    double attackMakeUp = 1;

    /** The share of the changes of clarity and level that Distance adds to the geometry's. It is 0
        in a room that was stored with Distance moved by format version 2, which so keeps its
        sound. */
    double distanceCues = 1;

    /** Whether its stereo channels are the ears of a dummy head, so that it needs no other. */
    bool isBinaural = false;

    /** Only a match has one. */
    std::optional<Location> location = {};

    const RoomModel& model() const;

    /** These are null for a room of any other origin. */
    const RoomDesign* recipe() const;
    const RoomEstimate* estimate() const { return std::get_if<RoomEstimate>(&origin); }
};

/** Returns a new room that plays a draw, with a salt of its own. */
Room modelledRoom(std::string name, Modelled sound, Origin origin);

/** Returns the `method` of presets and JSON output: "subband", "exact", "match" or "design". */
std::string_view methodName(const Origin& origin);

/** Returns the `kind` of presets and JSON output: "room", "echoes", "effect" or "filter". */
std::string_view kindName(const Sound& sound);

/** The names of the kinds, in the order of SampledKind. */
inline constexpr std::array<std::string_view, 3> sampledKindNames{"echoes", "effect", "filter"};

/** Whether it is the sound of a space, in any form, rather than of an effect or a filter. */
bool isSpace(const Sound& sound);
bool isFilter(const Sound& sound);

/** Whether all of its measurement plays as samples. Such a room has no score, since that would
    compare the samples with themselves. */
bool playsAsRecorded(const Room& room);
} // namespace tailfit
