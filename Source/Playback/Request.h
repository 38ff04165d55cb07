#pragma once

#include "Model/Controls.h"
#include "Model/DecayCurve.h"
#include "Model/NoteLengths.h"
#include "Model/Room.h"

#include <cstdint>
#include <memory>

namespace tailfit
{
struct Head;

struct ResponseTarget
{
    /** If this is empty, the room's own layout is used, unless the controls select microphones or
        true stereo. */
    std::optional<Layout> layout = {};

    /** A value of 0 selects the room's own rate. */
    double sampleRate = 0;

    /** If false, the measured level is kept. If true, the reverberation is made as loud as its
        input on pink noise (see Levelling.h). */
    bool levelled = false;
    bool conditioned = true;

    /** Each offset gives an independent draw. An offset of 0 uses the seed control unchanged. */
    uint64_t seedOffset = 0;

    /** Where this is shorter than the usual limit, a tail that would outlast it is faded out. */
    double longestSeconds = longestResponseSeconds;

    /** A matched room has its direct sound in the centre speaker only if one channel feeds it. */
    bool hasMonoInput = true;

    /** The surround or Ambisonic input that a head hears. See putOnHead(). */
    std::optional<Layout> surroundInput = {};

    /** If true, a player applies the tone, and the response holds only its ToneStage::remainder. */
    bool hasLiveTone = false;

    bool operator==(const ResponseTarget&) const = default;
};

/** Everything that decides a response. */
struct ResponseRequest
{
    /** The room is required. Rooms are identified by address, so one must not change after a
        request. */
    std::shared_ptr<const Room> room;

    /** The optional second room, which is heard at the far end of the morph control. */
    std::shared_ptr<const Room> partner = {};

    /** The optional measured response, which replaces the draw while Compare is on. */
    std::shared_ptr<const Response> original = {};

    Controls controls = Controls::asMeasured();
    ResponseTarget target = {};

    /** The head of a binaural response. Null selects the built-in one. */
    std::shared_ptr<const Head> head = {};

    /** The tempo that a synced gate follows. */
    double beatsPerMinute = usualBeatsPerMinute;

    /** If true, a player leaves the room at its own level, rather than as loud as its input, and
        that level follows Decay and Size as a real room's would. See Auralisation.h. */
    bool isAuralised = false;

    /** From 0 to 1, and 0 without a second room. */
    double morphAmount() const { return partner ? controls[Control::morph] : 0; }

    bool operator==(const ResponseRequest&) const = default;
};

struct HeardRoom
{
    const Room* room;
    double share;
};

/** Returns the rooms that have a share in the morph. */
std::vector<HeardRoom> heardRooms(const ResponseRequest& request);

/** Returns a pointer for a request that does not outlive the room. */
inline std::shared_ptr<const Room> borrow(const Room& room)
{
    return {std::shared_ptr<const Room>(), &room};
}

// A stage's result holds for as long as its key stays equal. A key is the request without what the
// stage is known not to read, so a new member or control is part of every key until it is taken
// out.

/** The rooms and controls, for whichever target. */
ResponseRequest settingsKey(ResponseRequest request);

/** The response before it is shaped. */
ResponseRequest drawKey(ResponseRequest request);

/** The same apart from its decay times. */
ResponseRequest undecayedKey(ResponseRequest request);

/** The model as its microphones hear it, before any edit. */
ResponseRequest pickupKey(ResponseRequest request);
} // namespace tailfit
