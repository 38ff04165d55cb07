#include "Player/Audio/ToneFilter.h"

#include "Player/Audio/Ramp.h"

namespace tailfit
{
namespace
{
/** A fade lasts this long for each whole range that a control has moved, from a block of the
    smallest usual size up to rampSeconds. So automation is followed closely, and a jump is smooth.
 */
constexpr double fadeSecondsPerRange = 0.2;
constexpr size_t shortestToneFade = 64;
} // namespace

void ToneFilter::Cascade::tune(const DigitalSections& design)
{
    numSections = 0;
    for (size_t place = 0; place < numPlaces; ++place)
    {
        const auto& section = design[place];
        if (!section)
        {
            for (auto& pair : states)
                pair[place] = {};
            continue;
        }

        auto& [ownPlace, matrix] = sections[numSections++];
        ownPlace = place;
        const auto g = section->warpedCutoff, feedback = g + section->damping;
        for (size_t column = 0; column < 3; ++column)
        {
            std::array<double, 3> unit{};
            unit[column] = 1;
            const auto [input, first, second] = unit;
            const auto high = (input - feedback * first - second) / (1 + g * feedback);
            const auto band = g * high + first, low = g * band + second;
            matrix[0][column] = section->high * high + section->band * band + section->low * low;
            matrix[1][column] = 2 * band - first;
            matrix[2][column] = 2 * low - second;
        }
    }
}

template <size_t count>
void ToneFilter::Cascade::processSections(size_t pair, size_t first, std::span<Pair> frames)
{
    std::array<Section, count> own{};
    std::array<std::array<Pair, 2>, count> held{};
    for (size_t s = 0; s < count; ++s)
    {
        own[s] = sections[first + s];
        held[s] = states[pair][own[s].place];
    }

    for (auto& frame : frames)
        for (size_t s = 0; s < count; ++s)
        {
            std::array<Pair, 3> next{};
            for (size_t row = 0; row < 3; ++row)
                for (size_t lane = 0; lane < 2; ++lane)
                {
                    const auto& gains = own[s].matrix[row];
                    next[row][lane] = gains[0] * frame[lane] + gains[1] * held[s][0][lane] +
                                      gains[2] * held[s][1][lane];
                }
            frame = next[0];
            held[s] = {next[1], next[2]};
        }

    for (size_t s = 0; s < count; ++s)
        states[pair][own[s].place] = held[s];
}

void ToneFilter::Cascade::process(size_t pair, std::span<Pair> frames)
{
    // A section waits on its own last result, so two take hardly longer than one.
    for (size_t first = 0; first < numSections; first += 2)
        if (first + 1 < numSections)
            processSections<2>(pair, first, frames);
        else
            processSections<1>(pair, first, frames);
}

ToneFilter::ToneFilter(double sampleRate, size_t channelCount)
    : rate(sampleRate), numChannels(channelCount)
{
    present.states.resize((numChannels + 1) / 2);
    earlier = present;
}

void ToneFilter::set(const Controls& controls)
{
    wanted = controls;
    isChanged = std::ranges::any_of(
        everyControl, [&](Control control)
        { return wanted[control] != tuned[control] && isToneControl(control); });
}

void ToneFilter::reset()
{
    tuned = wanted;
    isChanged = false;
    present.tune({});
    present.tune(digitalSections(tuned, rate));
    fadePosition = fadeLength;
}

void ToneFilter::startFade()
{
    double moved = 0;
    for (const auto& info : controlTable())
        if (const auto control = info.control;
            wanted[control] != tuned[control] && isToneControl(control))
        {
            const auto isSwitched = info.off && wanted.isOn(control) != tuned.isOn(control);
            moved +=
                isSwitched
                    ? 1
                    : std::abs(info.toPosition(wanted[control]) - info.toPosition(tuned[control]));
        }
    fadeLength = std::max(toSamples(std::min(moved * fadeSecondsPerRange, rampSeconds), rate),
                          shortestToneFade);
    fadePosition = 0;

    tuned = wanted;
    isChanged = false;
    std::swap(earlier, present);
    std::ranges::copy(earlier.states, present.states.begin());
    present.tune(digitalSections(tuned, rate));
}

void ToneFilter::processPair(const AudioBlock& wet, size_t pair, size_t start, size_t count)
{
    // The last of an odd number of channels fills both lanes.
    const std::array channels{wet[2 * pair] + start,
                              wet[std::min(2 * pair + 1, numChannels - 1)] + start};
    Frames frames;
    for (size_t n = 0; n < count; ++n)
        frames[n] = {channels[0][n], channels[1][n]};

    Frames outgoing;
    const auto numFading = fadePosition < fadeLength ? count : 0;
    std::copy_n(frames.begin(), numFading, outgoing.begin());
    if (numFading > 0)
        earlier.process(pair, std::span(outgoing).first(count));
    present.process(pair, std::span(frames).first(count));

    for (size_t n = 0; n < numFading; ++n)
    {
        const auto x = static_cast<double>(fadePosition + n + 1) / static_cast<double>(fadeLength);
        for (size_t lane = 0; lane < 2; ++lane)
            frames[n][lane] += (1 - x) * (outgoing[n][lane] - frames[n][lane]);
    }

    for (size_t lane = 0; lane < 2; ++lane)
        for (size_t n = 0; n < count; ++n)
            channels[lane][n] = static_cast<float>(frames[n][lane]);
}

void ToneFilter::process(const AudioBlock& wet, size_t count)
{
    for (size_t start = 0; start < count;)
    {
        if (isChanged && fadePosition == fadeLength)
            startFade();
        const auto fadeLeft = fadeLength - fadePosition;
        if (fadeLeft == 0 && present.numSections == 0)
            return;

        const auto length = fadeLeft > 0 ? std::min(count - start, fadeLeft) : count - start;
        for (size_t pair = 0; pair < present.states.size(); ++pair)
            processPair(wet, pair, start, length);
        fadePosition += std::min(length, fadeLeft);
        start += length;
    }
}
} // namespace tailfit
