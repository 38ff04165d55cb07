#include "Playback/ResponseMaker.h"

#include "Playback/Auralisation.h"
#include "Playback/Availability.h"
#include "Playback/Balance.h"
#include "Playback/DecayPreview.h"
#include "Playback/Levelling.h"
#include "Playback/OnHead.h"
#include "Playback/OnLocation.h"
#include "Playback/PartsMixing.h"
#include "Playback/Placement.h"
#include "Playback/Transitions.h"

namespace tailfit
{
namespace
{
/** Samples hold noise and a cut end, so Attack raises them less than a draw, which ends in silence.
    Higher limits keep the loudness under longer attacks. */
constexpr double mostSampledMakeUpDb = 20, mostDrawnMakeUpDb = 80;

AttackMakeUp attackMakeUpOf(const Room& room)
{
    const auto isSampled = std::holds_alternative<Sampled>(room.sound);
    return {room.attackMakeUp, isSampled ? mostSampledMakeUpDb : mostDrawnMakeUpDb};
}

/** A player's buses are stereo, so only a response that is asked for by itself says more. */
Response labelledFor(const ResponseRequest& request, Response response)
{
    if (isBinaural(request) && response.layout == Layout::stereo &&
        request.target.layout != Layout::stereo)
        response.layout = Layout::binaural;
    return response;
}

Response placeAndShape(ResponseParts parts, const ResponseRequest& request, double gain)
{
    auto placed = request;
    if (rendersHead(request))
    {
        parts = putOnHead(parts, request);
        placed.controls.set(Control::pan, 0);
    }
    if (movesSource(placed.controls))
        parts = placeAfterPreDelay(std::move(parts), placed);

    auto response =
        shape(std::move(parts), withGateAtTempo(request.controls, request.beatsPerMinute), gain,
              attackMakeUpOf(*request.room));
    if (request.target.surroundInput)
        silenceAfterDirectSound(response, request);
    return labelledFor(request, std::move(response));
}

/** A morph between a balanced room and a plain one is balanced in part. */
double balanceAmount(const ResponseRequest& request)
{
    const auto morph = request.morphAmount();
    const auto isBalanced = [](const auto& room)
    { return room && room->levelling == Levelling::balanced; };
    const auto amount =
        (isBalanced(request.room) ? 1 - morph : 0) + (isBalanced(request.partner) ? morph : 0);
    return request.target.levelled ? amount : 0;
}

/** A morph takes the limit of whichever room is balanced, or moves between the two. */
double balanceLimitDb(const ResponseRequest& request)
{
    const auto& first = *request.room;
    const auto& second = request.partner ? *request.partner : first;
    if (first.levelling != second.levelling)
        return (first.levelling == Levelling::balanced ? first : second).balanceLimitDb;
    return std::lerp(first.balanceLimitDb, second.balanceLimitDb, request.morphAmount());
}
} // namespace

struct ResponseMaker::CachedParts
{
    CachedParts(ResponseRequest requestMade, ResponseParts partsMade)
        : request(std::move(requestMade)), parts(std::move(partsMade))
    {
        // Arrays are drawn by the thousand, and seldom levelled.
        const auto& [signal, layout] = parts.reverberant;
        if (request.target.levelled || !playsOnArray(request))
            levelling =
                levellingGain(pinkLoudness(signal, layout), pinkLoudness(parts.direct, layout));
    }

    /** Whether these are the parts that a request needs, but for what the key leaves out. */
    bool suit(const ResponseRequest& wanted, ResponseRequest (*keyOf)(ResponseRequest)) const
    {
        return isForHead == rendersHead(wanted) &&
               keyOf(request) == keyOf(requestBeforeHead(wanted));
    }

    void prepareFor(const ResponseRequest& wanted)
    {
        isForHead = rendersHead(wanted);
        if (isForHead)
            prepareForHead(parts, wanted);
    }

    ResponseRequest request;
    ResponseParts parts;

    /** The gain for equal loudness of the reverberation, and the one that plays. */
    double levelling = 1, gain = 1;
    bool isForHead = false;
};

Response ResponseMaker::make(const ResponseRequest& wanted, const Progress& progress)
{
    const auto heard = withoutInertControls(wanted), request = requestBeforeHead(heard);
    if (!isInTransition(request) && !rendersHead(heard))
        if (auto bare = renderBareDraw(request, pickupCache, progress))
            return labelledFor(heard, std::move(*bare));

    decayPreview.reset();
    if (!drawn || !drawn->suit(heard, drawKey))
    {
        auto parts = renderWithTransitions(request, pickupCache, progress);
        if (request.target.longestSeconds < longestResponseSeconds)
            fadeOutBy(parts, request.target.longestSeconds);
        balance(parts, balanceAmount(request), balanceLimitDb(request));
        putOnLocation(parts, request);
        if (request.isAuralised)
            setPhysicalLevel(parts, request);
        auto made = std::make_shared<CachedParts>(request, std::move(parts));
        if (request.target.levelled)
            made->gain = locationGain(made->parts, request, made->levelling);
        made->prepareFor(heard);
        drawn = std::move(made);
        compared.reset();
    }

    const auto gain = drawn->gain;
    if (!request.original || !request.controls.isOn(Control::compare))
        return placeAndShape(drawn->parts, heard, gain);

    if (!compared || compared->request.original != request.original)
    {
        auto made = std::make_shared<CachedParts>(
            request,
            renderOriginal(request, drawn->isForHead ? beforeHead(drawn->parts) : drawn->parts));
        made->prepareFor(heard);
        compared = std::move(made);
    }
    return placeAndShape(compared->parts, heard, gain * compared->levelling / drawn->levelling);
}

std::optional<Response> ResponseMaker::preview(const ResponseRequest& wanted)
{
    const auto request = withoutInertControls(wanted);
    const auto isRoom = [](const auto& room) { return !room || isSpace(room->sound); };
    if (!drawn || request.isAuralised || drawn->suit(request, drawKey) ||
        !drawn->suit(request, undecayedKey) || !isRoom(request.room) || !isRoom(request.partner) ||
        (request.original && request.controls.isOn(Control::compare)) ||
        !DecayPreview::reaches(drawn->request.controls, request.controls))
        return std::nullopt;

    if (!decayPreview)
        decayPreview = std::make_shared<DecayPreview>(drawn->parts, drawn->request.controls);
    return placeAndShape(decayPreview->withDecayOf(request.controls), request, drawn->gain);
}

Response makeResponse(const Room& room, const Controls& controls, const ResponseTarget& target,
                      const Progress& progress)
{
    return ResponseMaker().make({borrow(room), {}, {}, controls, target}, progress);
}
} // namespace tailfit
