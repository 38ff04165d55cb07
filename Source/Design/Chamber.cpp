#include "Design/Chamber.h"

#include "Design/Designer.h"
#include "Design/RoomLosses.h"

namespace tailfit
{
namespace
{
/** Together these give a million arrivals a second at the onset, which is more than one a sample at
    any rate. */
constexpr double denseImageRate = 1e10, denseFlightSeconds = 0.01;

/** Nothing changes at this time. It is where the Early control hands over to Tail. */
constexpr double denseMixingSeconds = 0.025;

/** Sound has to pass the screen, so it builds up over this many mean free paths. More would soften
    a drum's attack, and fewer would leave Size less to shorten. */
constexpr double buildUpFreePaths = 1.5;

constexpr float absentDirectDb = -300;
} // namespace

void makeDenseFromOnset(RoomModel& room)
{
    room.early = {denseImageRate, denseFlightSeconds, denseMixingSeconds};

    // Without a direct sound of its own, playback would take the start of the tail for one.
    Reflection silence{.added = true};
    silence.gainsDb.fill(absentDirectDb);
    for (auto& channel : room.channels)
        channel.reflections = {silence};
}

Room designChamber(const RoomDesign& design)
{
    auto room = designRoom(design).model();
    makeDenseFromOnset(room);
    room.early.riseEndSeconds = buildUpFreePaths / reflectionsPerSecond(design.size);
    room.field = {};
    room.layout = Layout::stereo;
    room.channels.push_back(room.channels.front());
    return modelledRoom("Chamber " + describeSize(design.size), {std::move(room)}, Designed{});
}
} // namespace tailfit
