#include "Synthesis/Playback/Tone.h"

#include "Dsp/Maths.h"
#include "Model/Space/Channels.h"

#include <complex>

namespace tailfit
{
namespace
{
struct ToneSection
{
    double b0, b1, b2, a1, a2;
};

constexpr size_t mostToneSections = 6;

ToneSection cutSection(double hz, double q, bool passesHighs, double sampleRate)
{
    const auto k = std::tan(pi * std::min(hz / sampleRate, 0.49));
    const auto scale = 1 / (1 + k / q + k * k), b = passesHighs ? scale : k * k * scale;
    return {b, passesHighs ? -2 * b : 2 * b, b, 2 * (k * k - 1) * scale,
            (1 - k / q + k * k) * scale};
}

/** Eight real poles and zeros in turn, spread evenly in octaves from 20 Hz up, and 0 dB at 1 kHz.
 */
void addTiltSections(std::vector<ToneSection>& sections, double dbPerOctave, double sampleRate)
{
    constexpr double stepOctaves = 1.3;
    const auto apart = stepOctaves * dbPerOctave / gainToDb(2) / 2;
    const auto root = [&](int index, double octaves)
    { return std::exp(-twoPi * 30 * std::exp2(index * stepOctaves + octaves) / sampleRate); };

    const auto delay = std::polar(1.0, -twoPi * 1000 / sampleRate);
    for (int i = 0; i < 8; i += 2)
    {
        const auto zero = root(i, -apart), nextZero = root(i + 1, -apart);
        const auto pole = root(i, apart), nextPole = root(i + 1, apart);
        const auto gain = std::abs((1.0 - pole * delay) * (1.0 - nextPole * delay) /
                                   ((1.0 - zero * delay) * (1.0 - nextZero * delay)));
        sections.push_back({gain, -gain * (zero + nextZero), gain * zero * nextZero,
                            -(pole + nextPole), pole * nextPole});
    }
}

void runSections(std::span<const ToneSection> sections, std::span<float> samples)
{
    if (sections.empty())
        return;

    std::array<std::array<double, 2>, mostToneSections> states{};
    for (auto& sample : samples)
    {
        double x = sample;
        for (size_t i = 0; i < sections.size(); ++i)
        {
            const auto& [b0, b1, b2, a1, a2] = sections[i];
            auto& state = states[i];
            const auto y = b0 * x + state[0];
            state[0] = (b1 * x + state[1]) - a1 * y;
            state[1] = (b2 * x + 1e-30) - a2 * y; // The offset keeps silence out of denormals.
            x = y;
        }
        sample = static_cast<float>(x);
    }
}

double energyOfSamples(std::span<const float> samples)
{
    std::array<double, 4> sums{};
    for (size_t n = 0; n < samples.size(); ++n)
        sums[n % sums.size()] += square<double>(samples[n]);
    return sums[0] + sums[1] + sums[2] + sums[3];
}

/** Left and right to mid and side, and back again. */
void rotatePair(std::vector<float>& first, std::vector<float>& second)
{
    const auto half = std::sqrt(0.5f);
    for (size_t n = 0; n < first.size(); ++n)
    {
        const auto sum = half * (first[n] + second[n]);
        second[n] = half * (first[n] - second[n]);
        first[n] = sum;
    }
}

/** Pairs are neighbours. This is the right channel of each. */
std::vector<size_t> rightChannels(Layout layout)
{
    if (layout == Layout::trueStereo)
        return {1, 3};

    std::vector<size_t> channels;
    const auto slots = speakerSlots(layout);
    for (size_t c = 1; c < slots.size(); c += 2)
        if (slots[c] != lfeSlot)
            channels.push_back(c);
    return channels;
}

std::vector<size_t> sidewaysHarmonics(Layout layout)
{
    std::vector<size_t> channels;
    for (const size_t acn : {1, 4, 5, 9, 10, 11})
        if (acn < numChannelsOf(layout))
            channels.push_back(harmonicChannel(layout, acn).channel);
    return channels;
}
} // namespace

void applyTone(Signal& response, const Controls& controls)
{
    const auto rate = response.sampleRate, q = std::sqrt(0.5);
    std::vector<ToneSection> sections;
    if (controls.isOn(Control::lowCut))
        sections.push_back(cutSection(controls[Control::lowCut], q, true, rate));
    if (controls.isOn(Control::highCut))
        sections.push_back(cutSection(controls[Control::highCut], q, false, rate));
    if (controls.isOn(Control::tilt))
        addTiltSections(sections, controls[Control::tilt], rate);

    for (auto& channel : response.channels)
        runSections(sections, channel);
}

void applyWidth(Response& response, const Controls& controls)
{
    const auto width = controls[Control::width];
    if (width == 1 && !controls.isOn(Control::monoBass))
        return;

    std::vector<ToneSection> highPass; // Fourth-order Butterworth.
    if (controls.isOn(Control::monoBass))
        for (const auto q : {0.5412, 1.3066})
            highPass.push_back(
                cutSection(controls[Control::monoBass], q, true, response.signal.sampleRate));

    auto& channels = response.signal.channels;
    const auto scale = [&](size_t channel, double gain)
    {
        for (auto& sample : channels[channel])
            sample *= static_cast<float>(gain);
    };

    if (isAmbisonic(response.layout))
        for (const auto side : sidewaysHarmonics(response.layout))
        {
            scale(side, width);
            runSections(highPass, channels[side]);
        }

    for (const auto side : rightChannels(response.layout))
    {
        rotatePair(channels[side - 1], channels[side]);
        const auto midEnergy = energyOfSamples(channels[side - 1]) + 1e-300;
        const auto sideEnergy = energyOfSamples(channels[side]);

        // Channels in opposite phase have next to no mid, which must not be blown up.
        const auto makeUp = std::min(
            std::sqrt((midEnergy + sideEnergy) / (midEnergy + square(width) * sideEnergy)), 2.0);
        scale(side - 1, makeUp);
        scale(side, makeUp * width);
        runSections(highPass, channels[side]);
        rotatePair(channels[side - 1], channels[side]);
    }
}
} // namespace tailfit
