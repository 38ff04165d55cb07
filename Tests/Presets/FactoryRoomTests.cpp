#include "Dsp/Fft.h"
#include "Dsp/Random.h"
#include "Files/Preset/FactoryRooms.h"
#include "Model/RoomParts.h"
#include "Player/Renderer.h"
#include "Support/Catch.h"

#include <array>

namespace tailfit::test
{
namespace
{
constexpr double meterRate = 48000;

/** From 20 Hz to 20 kHz, with independent channels. */
Signal stereoPinkNoise()
{
    const RealFft fft(1 << 17);
    Signal noise{meterRate, {}};
    for (uint64_t c = 0; c < 2; ++c)
    {
        Random random(1, c);
        AlignedVector<Complex> bins(fft.numBins());
        for (size_t k = 0; k < bins.size(); ++k)
            if (const auto hz = meterRate * double(k) / double(fft.size()); hz > 20 && hz < 20000)
                bins[k] = Complex(std::polar(0.01 / std::sqrt(hz), random.uniform(0, twoPi)));

        AlignedVector<float> samples(fft.size());
        fft.inverse(bins.data(), samples.data());
        noise.channels.emplace_back(samples.begin(), samples.end());
    }
    return noise;
}

/** Through the two filters of ITU-R BS.1770, as it tabulates them for 48 kHz. */
double kWeightedEnergy(Signal signal)
{
    constexpr std::array<std::array<double, 5>, 2> stages{
        {{1.53512485958697, -2.69169618940638, 1.19839281085285, -1.69065929318241,
          0.73248077421585},
         {1, -2, 1, -1.99004745483398, 0.99007225036621}}};

    double energy = 0;
    for (auto& channel : signal.channels)
    {
        for (const auto& [b0, b1, b2, a1, a2] : stages)
        {
            double first = 0, second = 0;
            for (auto& sample : channel)
            {
                const auto output = b0 * sample + first;
                first = b1 * sample - a1 * output + second;
                second = b2 * sample - a2 * output;
                sample = static_cast<float>(output);
            }
        }
        for (const double sample : channel)
            energy += sample * sample;
    }
    return energy;
}

/** Ends with silence, by the end of which even a cathedral has given nearly all its energy. */
double wetLoudnessLu(Renderer& renderer, Signal dry)
{
    for (auto& channel : dry.channels)
        channel.resize(channel.size() + toSamples(3, meterRate));
    return powerToDb(kWeightedEnergy(renderer.process(dry)) / kWeightedEnergy(dry));
}
} // namespace

TEST_CASE("Every factory room is credited, and holds no measured samples")
{
    REQUIRE(factoryRooms().size() >= 100);
    for (const auto& entry : factoryRooms())
    {
        CAPTURE(entry.name);
        const auto room = loadFactoryRoom(entry);
        CHECK(room.info.name == entry.name);
        CHECK(findFactoryRoom(entry.name) == &entry);
        for (const auto text : {entry.category, entry.credit, entry.licence, entry.tags})
            CHECK_FALSE(text.empty());
        CHECK(modelledOf(room).early.empty());
    }
}

TEST_CASE("A factory room is found however its name is typed")
{
    CHECK(defaultFactoryRoom().category == "Halls");
    CHECK(findFactoryRoom("concert-hall") == &defaultFactoryRoom());
    CHECK(findFactoryRoom("CONCERTHALL.tailfit") == &defaultFactoryRoom());
    CHECK(findFactoryRoom("Concert") == nullptr);
    CHECK(findFactoryRoom("") == nullptr);
}

TEST_CASE("Each job has factory settings, which share their rooms' text")
{
    for (const auto* tag : {"vocal", "snare", "gated", "strings", "piano", "dialogue", "ambience",
                            "pads", "plate", "chamber"})
    {
        CAPTURE(tag);
        const auto serves = [&](const FactoryRoom& entry)
        { return factoryControls(entry) && entry.tags.find(tag) != std::string_view::npos; };
        CHECK(std::ranges::count_if(factoryRooms(), serves) >= 3);
    }

    const auto& setting = *findFactoryRoom("Lead Vocal Hall");
    CHECK((setting.text.data() == defaultFactoryRoom().text.data()));
    CHECK(setting.credit == defaultFactoryRoom().credit);
    CHECK(loadFactoryPreset(setting).controls.value()[Control::preDelay] == 45);
    CHECK_FALSE(loadFactoryPreset(defaultFactoryRoom()).controls);
}

TEST_CASE("The factory rooms are equally loud on pink noise, within 1 LU", "[slow]")
{
    const auto wide = stereoPinkNoise();
    const Signal centred{meterRate, {wide.channels[0], wide.channels[0]}};

    std::array<std::vector<std::pair<double, std::string_view>>, 2> wideAndCentred;
    for (size_t i = 0; i < factoryRooms().size(); i += 4) // BalanceTests.cpp has every one.
    {
        const auto& room = factoryRooms()[i];
        if (factoryControls(room))
            continue;

        Renderer renderer({.room = sharedRoom(loadFactoryRoom(room)),
                           .controls = Controls().set(Control::mix, 1)},
                          {meterRate});
        wideAndCentred[0].emplace_back(wetLoudnessLu(renderer, wide), room.name);
        wideAndCentred[1].emplace_back(wetLoudnessLu(renderer, centred), room.name);
    }

    for (const auto& levels : wideAndCentred)
    {
        const auto [quietest, loudest] = std::ranges::minmax(levels);
        INFO(quietest.second << " is quietest and " << loudest.second << " loudest");
        CHECK(loudest.first - quietest.first <= 1);
        CHECK(std::abs(loudest.first) <= 1);
    }
}
} // namespace tailfit::test
