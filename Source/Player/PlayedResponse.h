#pragma once

#include "Engine/Kernel.h"
#include "Playback/ResponseMaker.h"
#include "Player/TailSpread.h"

namespace tailfit
{
/** A response with all that a player derives from it. It never changes, so players may share it. */
struct PlayedResponse
{
    ResponseRequest request;
    Setup setup;
    Kernel kernel;

    /** The paths of the room alone, before the tail is spread. */
    std::shared_ptr<const Response> response;
    std::optional<SpreadTimes> spread;

    /** The length of the start that all draws have in common, while they drift. */
    double sharedSeconds;

    /** The fraction of the energy that is heard in left minus right. */
    double sideFraction;

    /** It holds the draw, and is empty for a preview. */
    ResponseMaker maker = {};
};

/** A preview passes the response that it follows, whose measures it takes over. The result then
    depends on more than the request, and must not be shared. */
PlayedResponse partition(const ResponseRequest& request, Response response, const Setup& setup,
                         const PlayedResponse* similar = nullptr);

/** The length of the start that withStart() needs for a change within sizePreviewSeconds. */
size_t numStartSamples(const PlayedResponse& played);

/** Replaces the first stages, and keeps the tail. */
PlayedResponse withStart(const PlayedResponse& played, const ResponseRequest& request,
                         Response start);
} // namespace tailfit
