#include "Engine/Stage.h"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <numbers>

namespace tailfit::engine
{
namespace
{
/** The fractional parts of multiples of the golden ratio are spread evenly, however many are
    taken. */
double nextScheduleOffset()
{
    static std::atomic<uint32_t> count = 0;
    return std::fmod(std::numbers::phi * count++, 1.0);
}

/** Costs in this file are in nanoseconds for each bin of a row. A butterfly covers four rows. */
constexpr double butterflyCost = 4 * cost::butterflyPass;

/** Steps run in batches of about this cost, so that each finds the last one's results in cache.
    Longer batches save 32 instances no more, and raise the longest calls. */
constexpr double batchNanoseconds = 3000;

double butterfliesCost(const BlockTransform& transform)
{
    return butterflyCost * static_cast<double>(transform.numSteps() - transform.numRows());
}

double transformCost(const BlockTransform& transform)
{
    return static_cast<double>(transform.numRows()) * cost::rowTransform +
           butterfliesCost(transform);
}
} // namespace

Stage::Stage(const KernelData& kernel, size_t index, Spectra spectraToUse,
             const VectorOps& opsToUse)
    : ops(opsToUse), transform(*kernel.transforms[index]), plan(kernel.stages[index]),
      spectra(std::move(spectraToUse)), outputs(kernel.numOutputs), workspace(transform.workSize()),
      scheduleOffset(nextScheduleOffset())
{
    for (const auto& route : kernel.routes)
        if (const auto& partitions = *route.stages[index]; partitions.depth > 0)
        {
            auto& output = outputs[route.output];
            output.routeInputs.push_back({&partitions, spectra[route.input].get()});
            output.samples.resize(2 * plan.blockSize);
            output.partialSums.resize((blocksPerSweep - 1) * 2 * plan.blockSize);

            // In the worst case every other window is silent, and the ring's end splits one more
            // run.
            output.runs.reserve(output.runs.capacity() + partitions.depth / 2 + 2);
        }
    std::erase(spectra, nullptr);
}

double Stage::firstBlockNanoseconds() const
{
    double perSample = 0;
    for (const auto& output : outputs)
    {
        perSample += output.routeInputs.empty() ? 0 : cost::transform(plan.blockSize);
        for (const auto& routeInput : output.routeInputs)
            perSample += cost::coldProduct * static_cast<double>(routeInput.partitions->depth);
    }
    return perSample * static_cast<double>(plan.blockSize);
}

void Stage::start(Time now, Time outputStart)
{
    block = outputStart / toTime(plan.blockSize);
    isPlanned = false;
    stopTime = never;
    for (auto& output : outputs)
        output.runs.clear();

    // The first block is not needed before the output starts, but must leave time for the second.
    scheduleBlock(now);
    const auto timeForBoth = (block + 1) * toTime(plan.blockSize) - workStart;
    workEnd = std::min(outputStart, workStart + static_cast<Time>(static_cast<double>(timeForBoth) /
                                                                  (1 + secondBlockShare)));
}

void Stage::stopAt(Time outputEnd)
{
    stopTime = outputEnd;
    if (block * toTime(plan.blockSize) >= stopTime)
        nextDue = never;
}

/** The work can start when the newest input window ends, and must be finished when the block starts
    to play. */
void Stage::scheduleBlock(Time earliest)
{
    workEnd = block * toTime(plan.blockSize);
    workStart = std::max(earliest, workEnd - toTime((plan.latency() - 1) * plan.blockSize));
    nextDue = workEnd < stopTime ? workStart : never;
}

void Stage::takeStep(const InputHistory& history)
{
    if (isPlanned)
        spentCost += work(history);
    else
        planBlock(history);

    isPlanned = workingOutput < outputs.size();
    if (!isPlanned)
    {
        ++block;
        scheduleBlock(workEnd);
    }
    else if (workEnd > workStart)
    {
        // While catching up, the load is too high to be bunched.
        const auto batchCost = workEnd - workStart < toTime(plan.blockSize)
                                   ? cost::rowTransform
                                   : batchNanoseconds / static_cast<double>(transform.rowSize());
        const auto progress = (std::floor(spentCost / batchCost) + scheduleOffset) /
                              std::ceil(plannedCost / batchCost);
        nextDue = workStart + static_cast<Time>(std::min(progress, 1.0) *
                                                static_cast<double>(workEnd - workStart));
    }
}

void Stage::planBlock(const InputHistory& history)
{
    const auto numRows = static_cast<double>(transform.numRows());
    spentCost = plannedCost = 0;
    for (size_t turn = 0; turn < outputs.size(); ++turn)
    {
        auto& output = outputs[turn];
        // A silent block leaves no partial sums, so all rows sweep after it.
        for (size_t row = 0; row < blocksPerSweep; ++row)
        {
            const auto hasTurn = (static_cast<size_t>(block) + turn) % blocksPerSweep == row;
            output.ages[row] = hasTurn || output.runs.empty() ? 0 : output.ages[row] + 1;
        }
        output.runs.clear();
        output.rowCost = cost::rowTransform;
        for (const auto& routeInput : output.routeInputs)
            addRuns(routeInput, output, history);

        output.hasSound[block & 1] = !output.runs.empty();
        if (!output.runs.empty())
            plannedCost += numRows * output.rowCost + butterfliesCost(transform);
    }
    for (const auto& input : spectra)
        plannedCost += static_cast<double>(input->numMissing()) * transformCost(transform);

    workingOutput = nextStep = 0;
    skipSilentOutputs();
}

/** Lists a route's products as runs of consecutive slots, leaving out silent input windows. */
void Stage::addRuns(const RouteInput& routeInput, Output& output, const InputHistory& history) const
{
    auto& input = *routeInput.spectra;
    const auto& partitions = *routeInput.partitions;
    const auto newest = block + 1 - toTime(partitions.firstBlock);
    const auto numSlots = input.numSlots();

    size_t numSounding = 0;
    for (size_t p = 0, slot = input.slotOf(newest); p < partitions.depth;)
    {
        const auto most = std::min(partitions.depth - p, numSlots - slot);
        const auto count = input.request(newest - toTime(p), slot, most, history);
        if (count > 0)
            output.runs.push_back({&partitions.tiles[p * transform.floatsPerStrip()],
                                   input.spectrum(slot), partitions.depth, numSlots, p, count});
        numSounding += count;

        const auto passed = std::max<size_t>(count, 1);
        p += passed;
        slot = slot + passed < numSlots ? slot + passed : 0;
    }
    output.rowCost += cost::product * static_cast<double>(numSounding);
}

/** Runs one step and returns its cost. Missing input spectra are computed before any output. */
double Stage::work(const InputHistory& history)
{
    for (const auto& input : spectra)
        if (input->numMissing() > 0)
        {
            const auto numRows = input->work(ops, history);
            return numRows == transform.numRows() ? transformCost(transform)
                   : numRows > 0                  ? cost::rowTransform
                                                  : butterflyCost;
        }

    auto& output = outputs[workingOutput];
    auto* samples = &output.samples[static_cast<size_t>(block & 1) * plan.blockSize];
    const Products products{output.runs, output.partialSums.data(), output.ages};
    const auto wasRow = transform.inverseStep(ops, nextStep, products, workspace.data(), samples);
    if (++nextStep == transform.numSteps())
    {
        nextStep = 0;
        ++workingOutput;
        skipSilentOutputs();
    }
    return wasRow ? output.rowCost : butterflyCost;
}

void Stage::skipSilentOutputs()
{
    while (workingOutput < outputs.size() && outputs[workingOutput].runs.empty())
        ++workingOutput;
}

const float* Stage::tick(size_t output, Time now) const
{
    const auto position = static_cast<size_t>(now) & (2 * plan.blockSize - 1);
    const auto hasSound = outputs[output].hasSound[position < plan.blockSize ? 0 : 1];
    return hasSound ? &outputs[output].samples[position] : nullptr;
}
} // namespace tailfit::engine
