#pragma once

/* The Import layer makes a room from a file's samples: it finds what they are, which take to use
   and what to keep. The command, the plugin and the tests all come through here.

       const Room hall = importRoom(readMeasurement("hall.wav"));

       // A caller that also shows the measurement holds on to the take.
       const ImportOptions options{Keep::nothing};
       const Take take = takeOf(readMeasurement("claps.wav"), options);
       const Room stairs = importRoom(take, options);
*/

#include "Dsp/Progress.h"
#include "Fit/Exact/ExactModel.h"
#include "Import/Takes.h"
#include "Model/Room.h"

namespace tailfit
{
/** How much of the measurement a room keeps. */
enum class Keep
{
    automatic, // The early part if a model suits the response, and else all of it.
    nothing,
    early,
    all
};

/** The names on the command line and in saved state, in the order of the enum. */
inline constexpr std::array<std::string_view, 4> keepNames{"auto", "nothing", "early", "all"};

struct ImportOptions
{
    Keep keep = Keep::automatic;
    FitMethod method = FitMethod::subband;
};

/** Returns the part of a file that importRoom() uses. Under Keep::all, that is all of it. */
Take takeOf(Measurement file, const ImportOptions& options = {});

using RoomListener = std::function<void(Room)>;

/** Fits the take, decides what to keep of it, and measures the result's fidelity. Throws
    NotAResponse for a sound that cannot be a response, unless all of it is to be kept.

    If the model is likely to be what plays, it is given to the listener before its fidelity is
    measured. The result then has the same sound, unless poor fidelity makes it keep the samples. */
Room importRoom(const Take& take, const ImportOptions& options = {}, const Progress& progress = {},
                const RoomListener& onModelled = {});

inline Room importRoom(Measurement file, const ImportOptions& options = {},
                       const Progress& progress = {})
{
    return importRoom(takeOf(std::move(file), options), options, progress);
}

struct RawImport
{
    Room room;
    ExactEstimate estimate;
    double sampleRate = 0;
};

/** Runs Aknin and Badeau's fit on the untouched samples, for comparison with their paper. See
    fitExactRaw(). It keeps the early part or nothing. */
RawImport importRaw(const Measurement& file, Keep keep, const Progress& progress = {});

/** What a room holds of its measurement. It is never Keep::automatic. */
Keep keptIn(const Room& room);
} // namespace tailfit
