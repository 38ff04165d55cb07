#include "Playback/Render.h"

#include "Dsp/Overloaded.h"
#include "Playback/ArrayParts.h"
#include "Playback/Availability.h"
#include "Playback/Original.h"
#include "Playback/PairCoherence.h"
#include "Playback/PartsMixing.h"
#include "Playback/SampledParts.h"
#include "Playback/Tone.h"
#include "Space/Channels.h"

namespace tailfit
{
namespace
{
DrawOptions drawOptionsFor(const ResponseRequest& request)
{
    // The seed control takes 20 bits.
    const auto seed = static_cast<uint64_t>(request.controls[Control::seed]);
    const auto& room = request.morphAmount() < 1 ? request.room : request.partner;
    const auto salt = uint64_t{room->salt} << 32;
    return {(seed + (request.target.seedOffset << 20)) ^ salt, request.target.sampleRate,
            request.target.conditioned, request.target.longestSeconds};
}

Response drawWhole(const DrawnModel& model, const DrawOptions& options,
                   const Progress& progress = {})
{
    auto response = draw(model.room, options, progress);
    if (auto& channels = response.signal.channels; model.isMidAndSide)
        convertMidSide(channels[0], channels[1]);
    if (model.isMicrophonePair && options.conditioned)
        correctPairCoherence(response.signal, model.room);
    return response;
}

/** Draws the direct sound and the reverberation as separate signals. An added direct sound is
    rendered on its own, so that it is not truncated. A measured one is separated by a time
    window, and so is the part of a late or long one that the bands hold. */
ResponseParts drawParts(DrawnModel model, const DrawOptions& options, const Progress& progress)
{
    auto& room = model.room.model;
    auto& channels = room.channels;
    DrawnModel directOnly{{{room.sampleRate, room.layout}}, model.isMidAndSide};
    for (auto& channel : channels)
    {
        auto& alone = directOnly.room.model.channels.emplace_back();
        alone.bands.resize(channel.bands.size());
        if (hasAddedDirect(channel))
        {
            alone.reflections = {channel.reflections.front()};
            scaleGain(channel.reflections.front(), 0);
        }
    }

    ResponseParts parts{drawWhole(model, options, progress), {}, room.early.mixingSeconds};
    const auto rate = parts.reverberant.signal.sampleRate;
    parts.direct =
        std::ranges::any_of(directOnly.room.model.channels, hasAddedDirect)
            ? drawWhole(directOnly, {options.seed, rate, false, options.longestSeconds}).signal
            : Signal::silence(rate, channels.size(), 0);

    for (size_t c = 0; c < channels.size(); ++c)
        if (!hasAddedDirect(channels[c]) || channels[c].directEndSeconds > 0)
            separateDirectSound(parts, c, directEndSeconds(channels[c]));
    if (model.room.kind == ModelledKind::filter)
        mergeDirectSound(parts);
    shiftParts(parts, model.room.preDelaySeconds, room.sampleRate);
    return parts;
}

bool isModelled(const Room& room)
{
    return std::holds_alternative<Modelled>(room.sound);
}

bool isBareModel(const Room& room)
{
    const auto* modelled = std::get_if<Modelled>(&room.sound);
    return modelled != nullptr && modelled->kind == ModelledKind::room &&
           modelled->preDelaySeconds == 0 && !room.location;
}

ResponseRequest requestForOne(ResponseRequest request, std::shared_ptr<const Room> room)
{
    request.room = std::move(room);
    request.partner.reset();
    return withoutInertControls(std::move(request));
}

/** The parts for a request with no second room, or for a morph between two models. */
ResponseParts unmixedParts(const ResponseRequest& request, PickupCache& cache,
                           const Progress& progress)
{
    const auto options = drawOptionsFor(request);
    const auto drawn = [&] { return drawParts(drawnModel(request, cache), options, progress); };
    return std::visit(Overloaded{[&](const Modelled&) { return drawn(); },
                                 [&](const Extended& room)
                                 {
                                     // The model supplies the speakers and cross paths that were
                                     // not recorded.
                                     auto parts = sampledParts(room, request, options, progress);
                                     if (hasSilentChannel(parts))
                                         fillSilentChannels(parts, drawn());
                                     return parts;
                                 },
                                 [&](const Sampled& room)
                                 { return sampledParts(room, request, progress); }},
                      request.room->sound);
}
} // namespace

ResponseParts render(ResponseRequest request, PickupCache& cache, const Progress& progress)
{
    if (playsOnArray(request))
        return arrayParts(request, drawOptionsFor(request), progress);

    const auto layout = playedLayout(request);
    const auto room = request.room, partner = request.partner;
    const auto amount = request.morphAmount();
    if (amount <= 0 || amount >= 1)
        return unmixedParts(requestForOne(request, amount <= 0 ? room : partner), cache, progress);
    if (isModelled(*room) && isModelled(*partner))
        return unmixedParts(request, cache, progress);

    // Samples have nothing to interpolate, so a morph to or from them is a crossfade.
    request.target.layout = layout;
    if (request.target.sampleRate <= 0)
        request.target.sampleRate = std::max(room->model().sampleRate, partner->model().sampleRate);
    auto from = unmixedParts(requestForOne(request, room), cache, progress.part(0, 0.5));
    const auto to = unmixedParts(requestForOne(request, partner), cache, progress.part(0.5, 1));
    return crossfadeParts(std::move(from), to, amount);
}

ResponseParts renderOriginal(const ResponseRequest& request, const ResponseParts& rendered)
{
    const auto& room = request.room->model();
    auto original = *request.original;
    if (playsOneChannel(room, request))
    {
        const auto channel = std::min(strongestChannel(room), original.signal.numChannels() - 1);
        original = {{original.signal.sampleRate, {original.signal.channels[channel]}},
                    Layout::mono};
    }

    // The measurement is kept longer than the draw, so that its noise floor can be heard.
    const auto& signal = rendered.reverberant.signal;

    const auto pickup = pickupFor(rendered.reverberant.layout, request.controls);
    ResponseParts parts{
        alignOriginal(original, pickup, signal.sampleRate,
                      std::min(1.5 * signal.seconds() + 1, request.target.longestSeconds))};
    parts.reverberant.signal.channels.resize(
        signal.numChannels(), std::vector<float>(parts.reverberant.signal.numSamples()));
    parts.direct = Signal::silence(signal.sampleRate, signal.numChannels(), 0);
    parts.mixingSeconds = room.early.mixingSeconds;

    const auto& fitted = room.channels;
    const auto isOwnLayout = pickup.layout == room.layout;
    for (size_t c = 0; c < signal.numChannels(); ++c)
        separateDirectSound(parts, c,
                            isOwnLayout && c < fitted.size()
                                ? directEndSeconds(fitted[c])
                                : std::max(directSeconds, fitted.front().directEndSeconds));
    if (isFilter(request.room->sound))
        mergeDirectSound(parts);
    shiftParts(parts, rendered.onsetSeconds - parts.onsetSeconds, room.sampleRate);
    return parts;
}

std::optional<Response> renderBareDraw(const ResponseRequest& request, PickupCache& cache,
                                       const Progress& progress)
{
    if (request.target.levelled || request.isAuralised || playsOnArray(request) ||
        !request.controls.agrees(Controls::asMeasured(), ControlStage::shape) ||
        !isBareModel(*request.room) || (request.partner && !isBareModel(*request.partner)))
        return std::nullopt;
    return drawWhole(drawnModel(request, cache), drawOptionsFor(request), progress);
}
} // namespace tailfit
