#include "Files/Preset/Preset.h"
#include "Space/SpaceFixtures.h"
#include "Support/Catch.h"

namespace tailfit::test
{
namespace
{
/** One resonance that is over in a millisecond, after some silent samples. */
Signal cabinetAfter(size_t numSilent)
{
    auto signal = Signal::silence(44100, 1, 0);
    signal.channels[0].resize(numSilent);
    for (int n = 0; n < 2205; ++n)
        signal.channels[0].push_back(static_cast<float>(std::exp(-0.25 * n) * std::cos(0.3 * n)));
    return signal;
}

std::complex<double> transferAt(const Signal& response, double hz)
{
    std::complex<double> sum;
    for (size_t n = 0; n < response.numSamples(); ++n)
        sum += static_cast<double>(response.channels[0][n]) *
               std::polar(1.0, -twoPi * hz * static_cast<double>(n) / response.sampleRate);
    return sum;
}

double peakSecondsOf(const Signal& response)
{
    const auto& samples = response.channels[0];
    const auto peak = std::ranges::max_element(samples, {}, [](float x) { return std::abs(x); });
    return static_cast<double>(peak - samples.begin()) / response.sampleRate;
}
} // namespace

TEST_CASE("A kept filter has the same gain and phase at every rate")
{
    const auto numSilent = GENERATE(size_t{0}, size_t{10}, size_t{100});
    const auto cabinet = cabinetAfter(numSilent);
    const auto room = importRoom(Measurement{{cabinet}});
    REQUIRE(std::holds_alternative<Sampled>(room.sound));
    for (const auto rate : {32000.0, 48000.0, 88200.0, 192000.0})
    {
        const auto played = makeResponse(room, {}, {Layout::mono, rate}).signal;
        for (const auto hz : {100.0, 1000.0, 5000.0})
        {
            CAPTURE(numSilent, rate, hz);
            const auto ratio = transferAt(played, hz) / transferAt(cabinet, hz);
            CHECK(gainToDb(std::abs(ratio)) == Approx(0).margin(0.5));
            CHECK(std::arg(ratio) == Approx(0).margin(0.1));
        }
    }
}

TEST_CASE("A modelled filter starts when its file does, at every rate and after it is saved")
{
    const auto numSilent = GENERATE(size_t{0}, size_t{100});
    const auto keep = GENERATE(Keep::early, Keep::nothing);
    const auto cabinet = cabinetAfter(numSilent);
    const auto room = parsePreset(presetText(importedModel({{cabinet}}, keep))).room;
    for (const auto rate : {44100.0, 48000.0, 96000.0})
        for (const auto distance : {1.0f, 1.01f})
        {
            CAPTURE(numSilent, keep, rate, distance);
            const auto controls = Controls().set(Control::distance, distance);
            CHECK(peakSecondsOf(makeResponse(room, controls, {Layout::mono, rate}).signal) ==
                  Approx(peakSecondsOf(cabinet)).margin(1e-4));
        }
}
} // namespace tailfit::test
