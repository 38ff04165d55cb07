#include "Players.h"

#include "Support/Fixtures.h"

namespace tailfit::bench
{
Job fullBandJob(double seconds, const Routing& routing, size_t blockSize, double sampleRate,
                uint64_t seed)
{
    return {test::decayingNoise(sampleRate, routing.routes.size(), seconds, seconds, seed), routing,
            blockSize};
}

std::shared_ptr<Convolver> makeConvolver(const Job& job)
{
    auto convolver = std::make_shared<Convolver>(job.response.sampleRate, job.routing.numInputs,
                                                 job.routing.numOutputs);
    convolver->setKernel({job.response, job.routing});
    return convolver;
}

Player playerOf(const std::shared_ptr<Convolver>& convolver, const Routing& routing)
{
    return {routing.numInputs, routing.numOutputs,
            [convolver](const float* const* inputs, float* const* outputs, size_t count)
            { convolver->process(inputs, outputs, count); }};
}

Player tailfitPlayer(const Job& job)
{
    return playerOf(makeConvolver(job), job.routing);
}
} // namespace tailfit::bench
