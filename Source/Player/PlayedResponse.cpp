#include "Player/PlayedResponse.h"

#include "Dsp/Statistics.h"
#include "Dsp/VectorLoops.h"
#include "Playback/SizePreview.h"
#include "Playback/Tone.h"
#include "Player/Audio/Modulator.h"
#include "Player/Audio/Width.h"
#include "Player/Requests.h"

namespace tailfit
{
namespace
{
/** A start is made this much longer than it plays, since spreading the tail and the filters of
    shaping smear its cut end. */
constexpr double startMarginSeconds = 0.04;

double sideFractionOf(const Response& response, const Controls& controls)
{
    if (response.layout != Layout::stereo && response.layout != Layout::trueStereo)
        return uncorrelatedSideFraction;

    const auto channels = withLiveTone(response, controls).signal.channels;
    double energy = 1e-300, product = 0; // Not 0, so that silence gives no 0 / 0.
    for (size_t left = 0; left < channels.size(); left += 2)
    {
        const auto &first = channels[left], &second = channels[left + 1];
        energy += vectorLoops().sumOfSquares(first.data(), first.size()) +
                  vectorLoops().sumOfSquares(second.data(), second.size());
        product += innerProduct(first, second);
    }
    return std::clamp(0.5 - product / energy, 0.0, 1.0);
}

template <typename MakeKernel>
Kernel routedKernel(const Response& response, const Setup& setup,
                    const std::optional<SpreadTimes>& spread, MakeKernel makeKernel)
{
    const Buses buses(setup);
    if (!spread)
        return makeKernel(response.signal, buses.routingOf(response.layout));
    const auto routed = spreadTail(response, buses, *spread);
    return makeKernel(routed.signal, routed.routing);
}
} // namespace

PlayedResponse partition(const ResponseRequest& request, Response response, const Setup& setup,
                         const PlayedResponse* similar)
{
    const auto shared = similar != nullptr                      ? similar->sharedSeconds
                        : request.controls.isOn(Control::drift) ? sharedSeconds(request)
                                                                : 0;
    const auto& controls = request.controls;
    const auto spread =
        spreadsTail(request, setup) ? std::optional(spreadTimesOf(response.signal)) : std::nullopt;
    auto kernel = routedKernel(
        response, setup, spread,
        [&](const Signal& signal, const Routing& routing)
        {
            return Kernel(signal, routing, shared,
                          controls.isOn(Control::drift) ? FadeInput::pink : FadeInput::white,
                          controls.isOn(Control::modulation) ? modulatedSegments(signal)
                                                             : Segments());
        });

    if (request.target.surroundInput)
    {
        response.layout = *request.target.layout;
        response.signal.channels.resize(numChannelsOf(response.layout));
    }
    const auto sideFraction =
        similar != nullptr ? similar->sideFraction : sideFractionOf(response, controls);
    return {
        request, setup,  std::move(kernel), std::make_shared<const Response>(std::move(response)),
        spread,  shared, sideFraction};
}

size_t numStartSamples(const PlayedResponse& played)
{
    const auto rate = played.setup.sampleRate;
    return std::min(played.kernel.samplesToReplace(toSamples(sizePreviewSeconds, rate)) +
                        toSamples(startMarginSeconds, rate),
                    played.kernel.numSamples());
}

PlayedResponse withStart(const PlayedResponse& played, const ResponseRequest& request,
                         Response start)
{
    for (auto& channel : start.signal.channels)
        channel.resize(numStartSamples(played));
    auto kernel = routedKernel(start, played.setup, played.spread,
                               [&](const Signal& signal, const Routing& routing)
                               { return played.kernel.withStart(signal, routing); });

    auto whole = std::make_shared<Response>(*played.response);
    const auto numChanged =
        std::min(toSamples(sizePreviewSeconds, played.setup.sampleRate), start.signal.numSamples());
    for (size_t c = 0; c < whole->signal.numChannels(); ++c)
        std::copy_n(start.signal.channels[c].begin(), numChanged,
                    whole->signal.channels[c].begin());
    return {request,       played.setup,         std::move(kernel),  std::move(whole),
            played.spread, played.sharedSeconds, played.sideFraction};
}
} // namespace tailfit
