#include "Hall.h"

#include "Files/Preset/FactoryRooms.h"
#include "Model/DecayCurve.h"

namespace tailfit::bench
{
ResponseRequest hallRequest(double seconds)
{
    static const auto hall = std::make_shared<const Room>(loadFactoryRoom(defaultFactoryRoom()));

    ResponseRequest request{
        .room = hall,
        .controls = {},
        .target = {.layout = Layout::stereo, .sampleRate = 48000, .levelled = true}};
    for (int pass = 0; pass < 4; ++pass)
        request.controls.set(Control::decay,
                             static_cast<float>(request.controls[Control::decay] * seconds /
                                                responseSeconds(playedModel(request).model)));
    return request;
}

Job hallJob(double seconds, size_t blockSize)
{
    return {ResponseMaker().make(hallRequest(seconds)).signal, Routing::perOutput(2, 2), blockSize};
}
} // namespace tailfit::bench
