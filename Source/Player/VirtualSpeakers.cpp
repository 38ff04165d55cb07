#include "Player/VirtualSpeakers.h"

namespace tailfit
{
VirtualSpeakers::VirtualSpeakers(const Setup& setupToPlay)
    : setup(setupToPlay), engine(setup.sampleRate, numHeardChannels(setup.input), 2)
{
}

void VirtualSpeakers::follow(const ResponseRequest& request)
{
    engine.collectGarbage();
    const auto wanted = poseOf(request.controls);
    if (pose == wanted && head == request.head)
        return;

    Signal response{setup.sampleRate, {}};
    for (auto& pair : inputFilters({headOf(request), setup.sampleRate}, setup.input, wanted))
        for (auto& ear : pair.channels)
            response.channels.push_back(std::move(ear));
    engine.setKernel(Kernel(response, Routing::matrix(numHeardChannels(setup.input), 2)));
    head = request.head;
    pose = wanted;
}
} // namespace tailfit
