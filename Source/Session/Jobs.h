#pragma once

#include "Match/RecordedSound.h"
#include "Model/LoadRules.h"
#include "Session/Status.h"

namespace tailfit
{
// The slow ways to get a room, for the fitter thread. All throw Error, with the cause.

/** A job's room, and what to tell the user about it. */
struct JobResult
{
    LoadedRoom room;
    Message message = {};

    /** This is empty if the room is the present one in another form, as after a refit. */
    std::optional<Load> load = {};

    /** A preset's second room. */
    LoadedRoom partner = {};

    /** A file may hold a head, in place of a room. */
    std::shared_ptr<const Head> head = {};
};

/** Returns the scene once a result that is a load has come into the main slot. */
Scene afterResult(const JobResult& result, const Scene& present);

/** Reads a source, and sets its fingerprint. */
Measurement readSource(MeasurementSource& source);

/** Reads the take of a room that is being opened. Returns false if its file is a recording, whose
    room should be matched instead. */
bool readAsResponse(LoadedRoom& opened, const Progress& progress);

/** Imports the room's take, with the room's options . */
JobResult importedRoom(LoadedRoom wanted, const Progress& progress,
                       const std::function<void(LoadedRoom)>& onModelled);

JobResult matchedRoom(const std::filesystem::path& file, const TakeSelection& selection,
                      const Progress& progress);

/** The dry take may be null. */
JobResult matchedRoom(std::shared_ptr<const RecordedSound> recording, const RecordedSound* dry,
                      const Progress& progress);

/** Returns a sentence, after a space, on what a room loses if its own file is matched again. */
std::string lostInRematch(const LoadedRoom& present, const std::filesystem::path& file);

/** Colours a matched room so that this input comes out with the tone of the room's recording. */
JobResult roomWithToneOf(LoadedRoom matched, Signal input);
} // namespace tailfit
