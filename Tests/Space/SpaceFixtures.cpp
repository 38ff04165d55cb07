#include "Space/SpaceFixtures.h"

#include "Analysis/RoomAcoustics.h"
#include "Dsp/Maths.h"
#include "Model/RoomParts.h"
#include "Support/Fixtures.h"

#include <numeric>

namespace tailfit::test
{
Room roomWithT60(double t60Seconds)
{
    return unsalted(designRoom({.t60Seconds = t60Seconds}));
}

Measurement madeUpMeasurement(Layout layout, double t60Seconds, double coherence)
{
    constexpr double rate = 48000;
    auto signal = decayingNoise(rate, numChannelsOf(layout), 1.4 * t60Seconds, t60Seconds, 11);
    const auto shared = decayingNoise(rate, 1, 1.4 * t60Seconds, t60Seconds, 12).channels[0];
    for (auto& samples : signal.channels)
    {
        for (size_t n = 0; n < samples.size(); ++n)
            samples[n] = static_cast<float>(
                0.02 * (std::sqrt(1 - coherence) * samples[n] + std::sqrt(coherence) * shared[n]));
        samples.insert(samples.begin(), 200, 0);
        samples[100] = 0.7f;
        samples[700] = 0.3f;
        samples[1300] = -0.2f;
    }
    return {{signal, layout}, "Made up"};
}

Controls controlsWith(std::initializer_list<std::string_view> assignments)
{
    auto controls = Controls::asMeasured();
    for (const auto assignment : assignments)
        controls.assign(assignment);
    return controls;
}

std::span<const float> partOf(const Signal& response, size_t channel, double fromSeconds,
                              double toSeconds)
{
    const auto indexOf = [&](double seconds) {
        return std::min(toSamples(leadSeconds + seconds, response.sampleRate),
                        response.numSamples());
    };
    return std::span(response.channels.at(channel))
        .subspan(indexOf(fromSeconds), indexOf(toSeconds) - indexOf(fromSeconds));
}

double energyDbOf(std::span<const float> samples)
{
    double energy = 0;
    for (const auto sample : samples)
        energy += square<double>(sample);
    return powerToDb(energy);
}

double bandEnergyDbOf(std::span<const float> samples, FilterBand band, double sampleRate)
{
    return energyDbOf(filterBand(samples, sampleRate, band));
}

double correlationOf(std::span<const float> first, std::span<const float> second)
{
    const auto count = std::min(std::ssize(first), std::ssize(second));
    return std::inner_product(first.begin(), first.begin() + count, second.begin(), 0.0) /
           dbToGain(energyDbOf(first) + energyDbOf(second));
}

double bandCorrelationOf(std::span<const float> first, std::span<const float> second,
                         FilterBand band, double sampleRate)
{
    return correlationOf(filterBand(first, sampleRate, band), filterBand(second, sampleRate, band));
}

std::vector<FilterBand> middleThirds()
{
    auto bands = thirdOctaveBands(48000);
    std::erase_if(bands,
                  [](FilterBand band) { return band.centreHz() < 90 || band.centreHz() > 9000; });
    return bands;
}

std::array<double, 5> octaveT30s(const Signal& response, size_t channel)
{
    const auto acoustics = analyseResponse({response.sampleRate, {response.channels.at(channel)}},
                                           {.thirds = false, .iacc = false, .roots = false});
    std::array<double, 5> seconds{};
    size_t next = 0;
    for (const auto& octave : acoustics.channels.front().octaves)
        if (octave.hz > 200 && next < seconds.size())
            seconds[next++] = octave.t30Seconds.value_or(0);
    return seconds;
}

double worstError(std::span<const double> measured, double wanted)
{
    double worst = 0;
    for (const auto value : measured)
        worst = std::max(worst, std::abs(value / wanted - 1));
    return worst;
}
} // namespace tailfit::test
