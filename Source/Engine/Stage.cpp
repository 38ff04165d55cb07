#include "Engine/Stage.h"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <numbers>

namespace tailfit::engine
{
namespace
{
/** Multiples of the golden ratio are spread evenly, however many are taken. */
double nextStagger()
{
    static std::atomic<uint32_t> count = 0;
    return std::fmod(std::numbers::phi * count++, 1.0);
}

/** Costs here are in nanoseconds for each bin of a row. */
constexpr double butterflyCost = 4 * cost::butterflyPass;
} // namespace

Stage::Stage(const KernelData& kernel, size_t index, Spectra inputSpectra,
             const VectorOps& opsToUse)
    : ops(opsToUse), transform(*kernel.transforms[index]), plan(kernel.stages[index]),
      spectra(std::move(inputSpectra)), outputs(kernel.numOutputs), workspace(transform.workSize()),
      stagger(nextStagger())
{
    for (const auto& route : kernel.routes)
        if (const auto& partitions = route.stages[index]; partitions.depth > 0)
        {
            auto& output = outputs[route.output];
            output.feeds.push_back({&partitions, spectra[route.input].get()});
            output.samples.resize(2 * plan.blockSize);
            output.carried.resize(2 * plan.blockSize);

            // Every other window may be silent, and the ring may wrap inside a run.
            output.terms.reserve(output.feeds.size() * (plan.numPartitions / 2 + 2));
        }
    std::erase(spectra, nullptr);
}

double Stage::productsCost(const Feed& feed, size_t numPartitions) const
{
    const auto& starts = feed.partitions->tileStarts;
    return cost::product * static_cast<double>(starts.back() * numPartitions) /
           static_cast<double>((starts.size() - 1) * feed.partitions->depth);
}

double Stage::blockNanoseconds() const
{
    double perSample = 0;
    for (const auto& output : outputs)
    {
        perSample += output.feeds.empty() ? 0 : cost::transform(plan.blockSize);
        for (const auto& feed : output.feeds)
            perSample += productsCost(feed, feed.partitions->depth);
    }
    return perSample * static_cast<double>(plan.blockSize);
}

void Stage::start(Time now, Time firstHeard)
{
    block = firstHeard / toTime(plan.blockSize);
    isPlanned = false;
    caughtUpAt = firstHeard;
    squeeze = 1;
    for (auto& output : outputs)
        output.terms.clear();

    if (const auto usualStart = dueAt(0); usualStart < now)
        squeeze =
            static_cast<double>(firstHeard - now) / static_cast<double>(firstHeard - usualStart);
    nextDue = dueAt(0);
}

/** A block's work starts when its newest window ends, and is over when the block is first heard. */
Time Stage::dueAt(double progress) const
{
    const auto size = toTime(plan.blockSize), spare = toTime(plan.latency() - 1) * size;
    const auto usual =
        block * size - static_cast<Time>((1 - progress) * static_cast<double>(spare));
    if (usual >= caughtUpAt)
        return usual;
    return caughtUpAt - static_cast<Time>(squeeze * static_cast<double>(caughtUpAt - usual));
}

void Stage::takeStep(const InputHistory& history)
{
    if (isPlanned)
        spentCost += work(history);
    else
        planBlock(history);

    isPlanned = workingOutput < outputs.size();
    if (isPlanned)
    {
        nextDue = dueAt(std::min((spentCost + stagger * cost::rowTransform) / plannedCost, 1.0));
        return;
    }

    ++block;
    nextDue = dueAt(0);
}

void Stage::planBlock(const InputHistory& history)
{
    const auto numRows = static_cast<double>(transform.numRows());
    const auto butterfliesCost =
        butterflyCost * static_cast<double>(transform.numSteps() - transform.numRows());

    spentCost = plannedCost = 0;
    for (auto& output : outputs)
    {
        const auto half = (block & 1) == 0 ? Half::lower : Half::upper;
        output.carriedHalf = output.terms.empty() ? Half::neither : half;
        output.terms.clear();
        output.rowCost = cost::rowTransform;
        for (const auto& feed : output.feeds)
            addTerms(feed, output, history);

        output.hasSound[block & 1] = !output.terms.empty();
        if (!output.terms.empty())
            plannedCost += numRows * output.rowCost + butterfliesCost;
    }
    for (const auto& input : spectra)
        plannedCost += static_cast<double>(input->numMissing()) *
                       (numRows * cost::rowTransform + butterfliesCost);

    workingOutput = nextStep = 0;
    skipSilentOutputs();
}

void Stage::addTerms(const Feed& feed, Output& output, const InputHistory& history) const
{
    auto& input = *feed.spectra;
    const auto& partitions = *feed.partitions;
    const auto newest = block + 1 - toTime(plan.firstBlock);
    const auto numSlots = input.numSlots();

    size_t numSounding = 0;
    for (size_t p = 0, slot = input.slotOf(newest); p < partitions.depth;)
    {
        const auto most = std::min(partitions.depth - p, numSlots - slot);
        size_t count = 0;
        while (count < most && input.request(newest - toTime(p + count), slot + count, history))
            ++count;

        if (count > 0)
            output.terms.push_back({&partitions.tiles[p * floatsPerTile], input.spectrum(slot),
                                    partitions.tileStarts.data(), numSlots, p, count});
        numSounding += count;

        const auto passed = std::max<size_t>(count, 1);
        p += passed;
        slot = slot + passed < numSlots ? slot + passed : 0;
    }
    output.rowCost += productsCost(feed, numSounding);
}

/** Takes one step and returns its cost. The inputs' spectra come first. */
double Stage::work(const InputHistory& history)
{
    for (const auto& input : spectra)
        if (input->numMissing() > 0)
            return input->work(ops, history) ? cost::rowTransform : butterflyCost;

    auto& output = outputs[workingOutput];
    auto* samples = &output.samples[static_cast<size_t>(block & 1) * plan.blockSize];
    const Products products{output.terms, output.carried.data(), output.carriedHalf};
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
    while (workingOutput < outputs.size() && outputs[workingOutput].terms.empty())
        ++workingOutput;
}

const float* Stage::tick(size_t output, Time now) const
{
    const auto position = static_cast<size_t>(now) & (2 * plan.blockSize - 1);
    const auto hasSound = outputs[output].hasSound[position < plan.blockSize ? 0 : 1];
    return hasSound ? &outputs[output].samples[position] : nullptr;
}
} // namespace tailfit::engine
