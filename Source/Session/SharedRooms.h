#pragma once

#include "Files/Preset/FactoryRooms.h"
#include "Session/Scene.h"
#include "Session/StatePieces.h"

#include <functional>

namespace tailfit
{
// What the sessions of one process have in common. Requests identify rooms by address, so sessions
// that are given the same object can share its draw too. Rooms, heads and takes are held weakly,
// and compared by all of their text. Call these from any thread but the audio thread.

/** All that decides the room that a document gives. */
struct RoomKey
{
    /** See SplitDocument. */
    std::string_view members;

    /** What migration does to them, in any words. It is empty for the present version. */
    std::string migration;
};

/** Returns the room of this key, and calls parse() for its object only if no session has it. One of
    the playing rooms is preferred if saving it gives these members. */
std::shared_ptr<const Room> sharedRoomOf(const RoomKey& key, const Scene& playing,
                                         const std::function<JsonField()>& parse);

/** The same as sceneOf(loadFactoryPreset()). */
Scene sharedFactoryScene(const FactoryRoom& factory);

/** These are roomText(), and indentedAsPartner() of it. Each is made once. */
SharedText sharedTextOf(const std::shared_ptr<const Room>& room, Slot slot);

/** A head's text is its packed form in base64. Throws Error for any other. */
std::shared_ptr<const Head> sharedHead(std::string_view text, const std::string& name,
                                       const std::shared_ptr<const Head>& playing);
SharedText sharedTextOf(const std::shared_ptr<const Head>& head);

/** Whether a project stores the same measurement for both, to be read in the same way. */
bool haveSameOrigin(const LoadedRoom& a, const LoadedRoom& b);

/** Returns the take that a session has read again for a room of this origin, or null. */
std::shared_ptr<const Take> findSharedTake(const LoadedRoom& restored);

/** The same, but it calls read() if there is none. That may return null. */
std::shared_ptr<const Take> sharedTake(const LoadedRoom& restored,
                                       const std::function<std::shared_ptr<const Take>()>& read);

/** Frees the texts of rooms and heads that are gone, as all the above do. It never allocates. */
void forgetUnusedRooms();
} // namespace tailfit
