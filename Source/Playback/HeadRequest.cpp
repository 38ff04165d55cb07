#include "Playback/HeadRequest.h"

#include "Playback/PlayedModel.h"

namespace tailfit
{
bool isBinaural(const ResponseRequest& request)
{
    const auto layout = request.target.layout.value_or(Layout::stereo);
    return layout == Layout::binaural ||
           (request.controls.isOn(Control::binaural) &&
            (layout == Layout::stereo || layout == Layout::trueStereo));
}

bool rendersHead(const ResponseRequest& request)
{
    const auto wasOnHead = [](const HeardRoom& heard) { return heard.room->isBinaural; };
    return isBinaural(request) &&
           (request.target.surroundInput || poseOf(request.controls) != HeadPose() ||
            !std::ranges::all_of(heardRooms(request), wasOnHead));
}

bool isHeardFromSpeakers(const ResponseRequest& request)
{
    return std::ranges::none_of(heardRooms(request),
                                [](const HeardRoom& heard) { return isSpace(heard.room->sound); });
}

ResponseRequest requestBeforeHead(ResponseRequest request)
{
    if (!isBinaural(request))
    {
        request.head.reset();
        return request;
    }

    const auto isMono = [](const HeardRoom& heard)
    { return heard.room->model().layout == Layout::mono; };
    if (!rendersHead(request))
        request.target.layout = playedLayout(request);
    else if (isHeardFromSpeakers(request) && !std::ranges::all_of(heardRooms(request), isMono))
        request.target.layout = Layout::stereo;
    else
        request.target.layout = Layout::mono;

    request.head.reset();
    request.target.surroundInput.reset();
    request.controls.resetIf(
        [](const ControlInfo& info)
        { return isMicrophoneControl(info.control) || info.control == Control::binaural; });
    return request;
}

const Head& headOf(const ResponseRequest& request)
{
    return request.head ? *request.head : builtInHead();
}

HeadPose poseOf(const Controls& controls)
{
    return {controls[Control::micTurn], controls[Control::micTilt]};
}
} // namespace tailfit
