#include "Dsp/Maths.h"
#include "Dsp/Statistics.h"
#include "Fit/Subband/FitSubband.h"
#include "Hall.h"
#include "Heap.h"
#include "Host.h"
#include "Sections.h"
#include "Support/Fixtures.h"
#include "Synthesis/Draw.h"
#include "Table.h"

#include <malloc.h>

namespace tailfit::bench
{
namespace
{
struct Expense
{
    double seconds;
    size_t peakBytes;
};

/** A small job finds freed pages still mapped, and a large one does not. Fresh ones treat both
    alike. */
enum class Pages
{
    reused,
    fresh
};

Expense expenseOf(size_t numRuns, Pages pages, const std::function<void()>& work)
{
    const HeapWatch heap;
    std::vector<double> times(numRuns);
    for (auto& time : times)
    {
        if (pages == Pages::fresh)
            malloc_trim(0);
        const auto start = cpuSeconds();
        work();
        time = cpuSeconds() - start;
    }
    return {median(times), heap.peakBytes()};
}

/** It decays into a noise floor two thirds of the way through. */
Measurement noisyDecay(double seconds)
{
    auto signal = test::decayingNoise(48000, 2, seconds, 0.6 * seconds, 1);
    const auto floor = test::whiteNoise(48000, 2, seconds, 2);
    for (size_t c = 0; c < 2; ++c)
        for (size_t n = 0; n < signal.numSamples(); ++n)
            signal.channels[c][n] += static_cast<float>(dbToGain(-67)) * floor.channels[c][n];
    return {{signal, Layout::stereo}};
}
} // namespace

void measureRedraw()
{
    auto request = hallRequest(3);
    const auto stereo = Routing::perOutput(2, 2);
    Convolver convolver(48000, 2, 2);
    ResponseMaker maker;
    auto response = maker.make(request);
    const auto partition = [&] { convolver.setKernel({response.signal, stereo}); };

    const auto print = [&](const std::string& name, Control control)
    {
        const auto redraw = [&]
        {
            request.controls.set(control, request.controls[control] + 0.001f);
            response = maker.make(request);
            partition();
        };
        printRow({name, milliseconds(expenseOf(15, Pages::reused, redraw).seconds)});
    };

    printHeader({"Stereo, 3 s", "CPU time"});
    print("A new draw, partitioning included", Control::decay);
    print("Reshaping the last draw, partitioning included", Control::tail);

    const auto preview = [&]
    {
        request.controls.set(Control::decay, request.controls[Control::decay] + 0.001f);
        response = maker.preview(request).value();
        partition();
    };
    printRow({"A preview of another decay, partitioning included",
              milliseconds(expenseOf(15, Pages::reused, preview).seconds)});
    printRow({"Partitioning and hand-over alone",
              milliseconds(expenseOf(15, Pages::reused, partition).seconds)});
}

void measureScaling()
{
    std::vector<Expense> fits, draws, partitions;
    for (const auto seconds : {2.0, 20.0})
    {
        const auto measurement = noisyDecay(seconds);
        const size_t numRuns = seconds < 10 ? 7 : 3;
        Modelled room;
        fits.push_back(
            expenseOf(numRuns, Pages::fresh,
                      [&] { room = fitSubband(measurement.response, EarlyPart::measured).sound; }));
        draws.push_back(expenseOf(numRuns, Pages::fresh, [&] { draw(room); }));

        const Job job{draw(room).signal, Routing::perOutput(2, 2)};
        partitions.push_back(expenseOf(9, Pages::fresh, [&] { makeConvolver(job); }));
    }

    printHeader(
        {"Stereo", "Time, 2 s", "Time, 20 s", "Ratio", "Memory, 2 s", "Memory, 20 s", "Ratio"});
    for (const auto& [name, costs] : {std::pair{"Fit", fits}, std::pair{"Draw", draws},
                                      std::pair{"Kernel and convolver", partitions}})
        printRow({name, milliseconds(costs[0].seconds), milliseconds(costs[1].seconds),
                  fixed(costs[1].seconds / costs[0].seconds, 1), megabytes(costs[0].peakBytes),
                  megabytes(costs[1].peakBytes),
                  fixed(static_cast<double>(costs[1].peakBytes) /
                            static_cast<double>(costs[0].peakBytes),
                        1)});
}
} // namespace tailfit::bench
