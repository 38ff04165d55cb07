#include "Dsp/Error.h"
#include "Players.h"

#include <zita-convolver.h>

#include <algorithm>
#include <chrono>
#include <thread>

namespace tailfit::bench
{
namespace
{
Player zitaPlayer(const Job& job, uint32_t options, uint32_t largestPartition)
{
    const auto& routing = job.routing;
    const auto length = job.response.numSamples();
    const auto smallestPartition = std::max<size_t>(job.blockSize, Convproc::MINPART);
    const auto density = static_cast<float>(routing.routes.size()) /
                         static_cast<float>(routing.numInputs * routing.numOutputs);

    const auto zita = std::make_shared<Convproc>();
    zita->set_options(options);
    auto failed = zita->configure(routing.numInputs, routing.numOutputs, length, job.blockSize,
                                  smallestPartition, largestPartition, density) != 0;
    for (const auto& route : routing.routes)
    {
        auto* samples = const_cast<float*>(job.response.channels[route.channel].data());
        failed = failed || zita->impdata_create(route.input, route.output, 1, samples, 0,
                                                static_cast<int32_t>(length)) != 0;
    }
    if (failed || zita->start_process(0, SCHED_OTHER) != 0)
        throw Error("zita-convolver refused its set-up");

    // Its workers must be running before the first block, and it does not say when they are.
    std::this_thread::sleep_for(std::chrono::milliseconds(40));

    const auto process =
        [zita, routing](const float* const* inputs, float* const* outputs, size_t count)
    {
        for (size_t c = 0; c < routing.numInputs; ++c)
            std::copy_n(inputs[c], count, zita->inpdata(c));
        zita->process(true);
        for (size_t c = 0; c < routing.numOutputs; ++c)
            std::copy_n(zita->outdata(c), count, outputs[c]);
    };
    return {routing.numInputs, routing.numOutputs, process,
            smallestPartition > job.blockSize ? 2 * smallestPartition - job.blockSize : 0};
}
} // namespace

std::vector<PlayerMaker> zitaPlayers(const Job& job)
{
    constexpr uint32_t measured = Convproc::OPT_FFTW_MEASURE, vector = Convproc::OPT_VECTOR_MODE;
    return {[&job] { return zitaPlayer(job, measured | vector, 8192); },
            [&job] { return zitaPlayer(job, measured | vector, 4096); },
            [&job] { return zitaPlayer(job, measured, 8192); }};
}
} // namespace tailfit::bench
