#include "Plugin/ChannelSets.h"
#include "Plugin/Host.h"
#include "Support/Catch.h"

using namespace tailfit;
using namespace tailfit::test;

TEST_CASE("The input is mono, stereo or the same as the output, and the channels are in order")
{
    using Set = juce::AudioChannelSet;
    const auto scene = decodeState(encodeState({wetScene(roomWithDecay(0.1), {"mix=0.5"})})).scene;

    // For each of JUCE's channels, the order has the one of a WAV file.
    const auto check = [&](const Set& bus, Layout layout, const std::vector<size_t>& order = {})
    {
        const auto reordered = [&](const Signal& signal)
        {
            auto result = signal;
            for (size_t c = 0; c < order.size() && order.size() == signal.numChannels(); ++c)
                result.channels[c] = signal.channels[order[c]];
            return result;
        };

        HostedPlugin plugin;
        plugin.restore({scene});
        for (const auto& input : {Set::mono(), Set::stereo(), bus})
        {
            CAPTURE(layoutName(layout), input.size());
            plugin->releaseResources();
            REQUIRE(plugin->setBusesLayout({{input, Set::disabled()}, {bus}}));
            plugin.prepare(playingRate);

            const auto dry = whiteNoise(playingRate, static_cast<size_t>(input.size()), 0.01, 1);
            const auto expected = reordered(render(scene, dry, layout));
            auto audio = joined(reordered(dry), silenceFor(0.3, dry.numChannels()));
            audio.channels.resize(std::max(dry.numChannels(), expected.numChannels()),
                                  std::vector<float>(audio.numSamples()));
            CHECK(differenceDb(expected, play(*plugin, audio)) < -110);
        }
    };

    check(Set::mono(), Layout::mono);
    check(Set::stereo(), Layout::stereo);
    check(Set::quadraphonic(), Layout::quad);
    check(Set::create5point1(), Layout::surround51);
    check(Set::create7point1(), Layout::surround71, {0, 1, 2, 3, 6, 7, 4, 5});
    check(Set::create7point1point4(), Layout::surround714, {0, 1, 2, 3, 6, 7, 8, 9, 10, 11, 4, 5});
    check(Set::createLCR(), Layout::lcr);
    check(Set::createLCRS(), Layout::lcrs);
    check(Set::create5point0(), Layout::surround50);
    check(Set::create6point1(), *parseLayout("6.1"));
    check(Set::create7point1point2(), *parseLayout("7.1.2"), {0, 1, 2, 3, 6, 7, 4, 5, 8, 9});
    check(Set::create9point1point6(), *parseLayout("9.1.6"),
          {0, 1, 2, 3, 8, 9, 10, 11, 12, 13, 4, 5, 6, 7, 14, 15});
    check(Set::ambisonic(1), Layout::ambix1);
    check(Set::ambisonic(2), Layout::ambix2);
    check(Set::ambisonic(3), Layout::ambix3);
}

TEST_CASE("The VST3's sidechain ducks the reverb, and is not heard")
{
    using Set = juce::AudioChannelSet;
    const auto input = GENERATE(Set::mono(), Set::stereo());
    const auto sidechain = GENERATE(Set::mono(), Set::stereo());
    const auto numInputs = static_cast<size_t>(input.size());
    const auto playWith = [&](std::string_view depth)
    {
        HostedPlugin plugin;
        plugin.restore({wetScene(roomWithDecay(0.1), {depth, "duck_source=sidechain"})});
        REQUIRE(plugin->setBusesLayout({{input, sidechain}, {Set::stereo()}}));
        plugin.prepare(playingRate, 128);

        auto audio = joined(tone(440, 1, numInputs), silenceFor(1, numInputs));
        audio.channels.resize(numInputs + static_cast<size_t>(sidechain.size()),
                              joined(silenceFor(0.5), tone(200, 1.5)).channels[0]);
        audio = play(*plugin, audio, 300);
        audio.channels.resize(2);
        return audio;
    };

    const auto plain = playWith("duck=0"), ducked = playWith("duck=12");
    CHECK(levelDb(ducked, 0.2, 0.5) - levelDb(plain, 0.2, 0.5) == Approx(0).margin(0.01));
    CHECK(levelDb(ducked, 0.7, 1) - levelDb(plain, 0.7, 1) == Approx(-12).margin(0.1));
    CHECK(levelDb(ducked, 1.5, 2) < -120);
}

TEST_CASE("Each of JUCE's usual buses is the layout of that name")
{
    using Set = juce::AudioChannelSet;
    for (const auto& [bus, name] : std::vector<std::pair<Set, std::string>>{
             {Set::create6point0(), "6.0"},
             {Set::create7point0(), "7.0"},
             {Set::create5point1point2(), "5.1.2"},
             {Set::create5point1point4(), "5.1.4"},
             {Set::create7point0point2(), "7.0.2"},
             {Set::create7point0point4(), "7.0.4"},
             {Set::ambisonic(5), "ambix5"},
             {Set::create7point1SDDS(), "L,R,C,LFE,Ls,Rs,Lc,Rc"}})
        CHECK(layoutName(layoutOf(bus).value()) == name);
}

TEST_CASE("Buses that cannot be played are refused")
{
    using Set = juce::AudioChannelSet;
    const HostedPlugin plugin;
    CHECK_FALSE(
        plugin->checkBusesLayoutSupported({{Set::create5point1(), {}}, {Set::quadraphonic()}}));
    CHECK_FALSE(
        plugin->checkBusesLayoutSupported({{Set::stereo(), {}}, {Set::discreteChannels(3)}}));
    CHECK(plugin->checkBusesLayoutSupported({{Set::stereo(), {}}, {Set::quadraphonic()}}));
}
