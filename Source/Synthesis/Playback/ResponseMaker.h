#pragma once

#include "Dsp/Progress.h"
#include "Model/Controls.h"
#include "Model/Response.h"
#include "Model/RoomModel.h"

#include <cstdint>
#include <memory>

namespace tailfit
{
struct ResponseTarget
{
    /** Empty for the room's own layout, unless the controls ask for microphones or true stereo. */
    std::optional<Layout> layout = {};

    /** 0 for the room's own rate. */
    double sampleRate = 0;

    /** False keeps the measured level. True makes the room, without its direct sound, as loud as
        its input on pink noise: see Levelling.h. */
    bool levelled = false;
    bool conditioned = true;

    /** Each value gives a draw that is independent of the others. 0 is the seed control's own. */
    uint64_t seedOffset = 0;

    bool operator==(const ResponseTarget&) const = default;
};

struct ResponseRequest
{
    /** Required. Rooms are told apart by address, so never change one that has been asked for. */
    std::shared_ptr<const RoomModel> room;

    /** Optional: the far end of the morph control. */
    std::shared_ptr<const RoomModel> partner = {};

    /** Optional: the measurement as it was read. It replaces the draw while Compare is on. */
    std::shared_ptr<const Response> original = {};

    Controls controls = Controls::asMeasured();
    ResponseTarget target = {};
};

/** The model that a request draws from: morphed, spatialised and edited. */
RoomModel playedModel(const ResponseRequest& request);

/** The layout of the response that a request gives. */
Layout playedLayout(const ResponseRequest& request);

/** Turns a room and the controls into the response to play, with its onset at leadSeconds. Live
    controls are the player's business. With a default target and Controls::asMeasured() the result
    is draw()'s own.

    It keeps its last draw, so a change of a shaping control costs a few milliseconds. For one
    thread at a time, and never the audio thread. */
class ResponseMaker
{
public:
    Response make(const ResponseRequest& request, const Progress& progress = {});

private:
    struct Kept;
    std::shared_ptr<const Kept> drawn, compared;
};

/** For a single response. */
Response makeResponse(const RoomModel& room, const Controls& controls = Controls::asMeasured(),
                      const ResponseTarget& target = {}, const Progress& progress = {});
} // namespace tailfit
