#pragma once

/* Playback applies the user's controls to a room and produces the response that the engine plays.

       ResponseMaker maker;
       ResponseRequest request{.room = room, .target = {Layout::stereo, 48000}};
       const Response response = maker.make(request);
*/

#include "Dsp/Progress.h"
#include "Playback/PlayedModel.h"

namespace tailfit
{
class DecayPreview;

/** Turns a room and the controls into the response to play. Its onset is at leadSeconds, unless the
    room has a pre-delay or a Location, or plays its samples. Without those, with a default target
    and Controls::asMeasured(), the result equals that of draw(). Live controls are applied later,
    by the player. The last draw is cached, so changing a shaping control takes only a few
    milliseconds. Use it from one thread at a time, and never from the audio thread. */
class ResponseMaker
{
public:
    Response make(const ResponseRequest& wanted, const Progress& progress = {});

    /** A quick stand-in for make() while a decay control or Size moves: the last draw with other
       decay times and moved reflections. It is empty unless the request differs from the draw's in
       those, by little, and otherwise only in shape. It never changes what make() returns. */
    std::optional<Response> preview(const ResponseRequest& wanted);

    /** The same for the first samples alone, and so without a change of decay. It is empty where
        they depend on the rest, as under Attack or Reverse. */
    std::optional<Response> previewStart(const ResponseRequest& wanted, size_t numSamples) const;

    bool hasDrawFor(const ResponseRequest& request) const;

    /** Shares another maker's draw, in place of this one's. */
    void takeDrawOf(const ResponseMaker& other);

private:
    /** Returns the factor from the draw's Size to the request's, if a preview can serve it. */
    std::optional<double> previewedSize(const ResponseRequest& request,
                                        ResponseRequest (*keyOf)(ResponseRequest)) const;

    struct CachedParts;
    std::shared_ptr<const CachedParts> drawn, compared;
    std::shared_ptr<DecayPreview> decayPreview;
    PickupCache pickupCache;
};

/** Makes a single response, without caching. */
Response makeResponse(const Room& room, const Controls& controls = Controls::asMeasured(),
                      const ResponseTarget& target = {}, const Progress& progress = {});
} // namespace tailfit
