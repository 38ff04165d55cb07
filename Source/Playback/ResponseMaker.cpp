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
#include "Playback/SizePreview.h"
#include "Playback/Transitions.h"

#include <utility>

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
              attackMakeUpOf(*request.room),
              request.target.hasLiveTone ? ToneStage::remainder : ToneStage::whole);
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
    if (!hasDrawFor(heard))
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

std::optional<double> ResponseMaker::previewedSize(const ResponseRequest& request,
                                                   ResponseRequest (*keyOf)(ResponseRequest)) const
{
    const auto isRoom = [](const auto& room) { return !room || isSpace(room->sound); };
    if (!drawn || request.isAuralised || !isRoom(request.room) || !isRoom(request.partner) ||
        (request.original && request.controls.isOn(Control::compare)))
        return std::nullopt;

    const auto drawnSize = drawn->request.controls[Control::size];
    const auto factor = static_cast<double>(request.controls[Control::size]) / drawnSize;
    auto unsized = request;
    unsized.controls.set(Control::size, drawnSize);
    const auto reaches = factor == 1 || (!drawn->isForHead && reachesSize(drawn->parts, factor));
    return reaches && drawn->suit(unsized, keyOf) ? std::optional(factor) : std::nullopt;
}

std::optional<Response> ResponseMaker::preview(const ResponseRequest& wanted)
{
    const auto request = withoutInertControls(wanted);
    const auto size = previewedSize(request, undecayedKey);
    if (!size || hasDrawFor(request) ||
        !DecayPreview::reaches(drawn->request.controls, request.controls))
        return std::nullopt;

    const auto keepsDecay = previewedSize(request, drawKey).has_value();
    if (!keepsDecay && !decayPreview)
        decayPreview = std::make_shared<DecayPreview>(drawn->parts, drawn->request.controls);
    auto parts = keepsDecay ? drawn->parts : decayPreview->withDecayOf(request.controls);
    if (*size != 1)
        previewSize(parts, *size);
    return placeAndShape(std::move(parts), request, drawn->gain);
}

std::optional<Response> ResponseMaker::previewStart(const ResponseRequest& wanted,
                                                    size_t numSamples) const
{
    const auto request = withoutInertControls(wanted);
    const auto factor = previewedSize(request, drawKey);
    using enum Control;
    const auto isMoved = [&](Control control)
    { return request.controls[control] != infoOf(control).initial; };
    if (!factor || drawn->isForHead || request.target.surroundInput ||
        std::ranges::any_of(std::array{attack, reverse, distance, width}, isMoved))
        return std::nullopt;

    const auto& [whole, directSound, mixingSeconds, onsetSeconds] = drawn->parts;
    if (onsetSeconds + tailFadeEnd * *factor * mixingSeconds > sizePreviewSeconds)
        return std::nullopt;

    ResponseParts parts{
        {{whole.signal.sampleRate, {}}, whole.layout}, directSound, mixingSeconds, onsetSeconds};
    for (const auto& channel : whole.signal.channels)
        parts.reverberant.signal.channels.emplace_back(
            channel.begin(),
            channel.begin() + static_cast<ptrdiff_t>(std::min(numSamples, channel.size())));
    if (*factor != 1)
        previewSize(parts, *factor);
    return placeAndShape(std::move(parts), request, drawn->gain);
}

bool ResponseMaker::hasDrawFor(const ResponseRequest& request) const
{
    return drawn && drawn->suit(request, drawKey);
}

void ResponseMaker::takeDrawOf(const ResponseMaker& other)
{
    decayPreview.reset();
    if (std::exchange(drawn, other.drawn) != other.drawn)
        compared.reset();
}

Response makeResponse(const Room& room, const Controls& controls, const ResponseTarget& target,
                      const Progress& progress)
{
    return ResponseMaker().make({borrow(room), {}, {}, controls, target}, progress);
}
} // namespace tailfit
